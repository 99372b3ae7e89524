"""Sets a report of leray-verify in LaTeX: see docs/publishing.md. Nothing here is trusted."""
