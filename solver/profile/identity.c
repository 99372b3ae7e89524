#include "solver/profile/identity.h"

#include "common/escape.h"
#include "solver/io/json.h"

static const char *const ORIGINS[] = {
    [PROFILE_FROM_REST] = "rest", [PROFILE_NEIGHBOUR] = "neighbour", [PROFILE_SAVED] = "saved"};

/* Newton's method changes a steady field by less than this, however roughly it was saved. */
static const double NOTABLE_CORRECTION = 0.01;

static const double AT_THE_END = 0.999;

enum { SHOWN_PATH = 400 };

static __attribute__((format(printf, 2, 3))) void append(char *text, const char *format, ...) {
    const size_t length = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text + length, PROFILE_IDENTITY_TEXT - length, format, arguments);
    va_end(arguments);
}

static void describe_saved(char *text, const ProfileIdentity *identity) {
    char path[SHOWN_PATH];
    escape_text(path, sizeof path, identity->source);
    if (identity->count > 1) {
        append(text, "number %d of the %d in %s (--profile chooses)", identity->number,
               identity->count, path);
    } else {
        append(text, "the one in %s", path);
    }
    if (identity->amplitude != 1) {
        append(text, ", followed along its branch to %.10g times its far field",
               identity->amplitude);
    }
    if (identity->correction > NOTABLE_CORRECTION) {
        append(text, ". The saved field is not steady: Newton's method changed it by %.0f%%",
               100 * identity->correction);
    }
}

static void describe_way(char *text, const FemWay *way) {
    if (way->folds > 0) {
        append(text,
               ". Other profiles lie near: the way passes %d folds, the first at %.4g times this "
               "far field. `leray-solve continue FAR --from 0 --to 1 -o DIR` saves the profiles "
               "along it, and each file can stand for FAR",
               way->folds, way->factor);
    } else if (way->neighbours && way->factor > AT_THE_END) { /* no eigenvalue dipped on the way */
        append(text, ". Other profiles lie near: the way passes a broken pitchfork");
    } else if (way->others_near) {
        append(text,
               ". Other profiles lie near: the way passes close to a singular point, near %.2g "
               "times this far field",
               way->factor);
    }
    if (way->leapt) {
        append(text, ". Rounding errors hide which way it turns there, so it goes straight on");
    }
    if (way->neighbours) {
        append(text, ". --profile 2 and --profile 3 give two others");
    } else if (way->others_near && way->folds == 0) {
        append(text, ". No other was found for this very far field; try a larger --amplitude");
    }
}

const char *profile_identity_text(char text[PROFILE_IDENTITY_TEXT],
                                  const ProfileIdentity *identity) {
    text[0] = '\0';
    switch (identity->origin) {
    case PROFILE_FROM_REST:
        append(text, "the one reached by scaling the far field up from zero");
        describe_way(text, &identity->way);
        break;
    case PROFILE_NEIGHBOUR:
        append(text, "number %d of this far field, not the one reached by scaling it up from zero",
               identity->number);
        break;
    case PROFILE_SAVED:
        describe_saved(text, identity);
        break;
    }
    return text;
}

static json_t *way_json(const FemWay *way) {
    if (!way->others_near) {
        return json_null();
    }
    return json_pack("{s:f, s:f, s:i, s:b}", "factor", way->factor, "eigenvalue", way->eigenvalue,
                     "folds", way->folds, "neighbours", way->neighbours);
}

json_t *profile_identity_json(const ProfileIdentity *identity) {
    char text[PROFILE_IDENTITY_TEXT];
    const bool saved = identity->origin == PROFILE_SAVED;
    const bool others_near = identity->way.others_near || identity->origin == PROFILE_NEIGHBOUR;
    return json_pack(
        "{s:s, s:o, s:f, s:i, s:o, s:o, s:o, s:o, s:o}", "origin", ORIGINS[identity->origin],
        "source", io_json_escape(identity->source), "amplitude", identity->amplitude, "number",
        identity->number, "count", saved ? json_integer(identity->count) : json_null(),
        "correction", saved ? json_real(identity->correction) : json_null(), "others_near",
        saved ? json_null() : json_boolean(others_near), "singular_point", way_json(&identity->way),
        "description", json_string(profile_identity_text(text, identity)));
}
