"""A released name of leray.fields."""
from ..fields import *  # noqa: F401,F403
