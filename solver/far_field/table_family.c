#include "solver/far_field/table_family.h"

#include "solver/far_field/far_field.h"
#include "solver/terms/spelling.h"

#include <ctype.h>

static const char *const NAMES[] = {
    [FAR_FIELD_POLOIDAL] = "poloidal", [FAR_FIELD_TOROIDAL] = "toroidal"};

/* True of polodial, Tor and P. */
static bool is_misspelt(const char *cell) {
    for (FarFieldFamily family = FAR_FIELD_POLOIDAL; family <= FAR_FIELD_TOROIDAL; family++) {
        if (spelling_resembles(cell, NAMES[family]) ||
            strncasecmp(cell, NAMES[family], strlen(cell)) == 0) {
            return true;
        }
    }
    return false;
}

/* The one family that a remark speaks of, as "the swirl" does; else -1. */
static int find_mention(const char *cell) {
    const bool poloidal = strcasestr(cell, NAMES[FAR_FIELD_POLOIDAL]) != NULL;
    const bool toroidal =
        strcasestr(cell, NAMES[FAR_FIELD_TOROIDAL]) != NULL || strcasecmp(cell, "swirl") == 0;
    if (poloidal == toroidal) {
        return -1;
    }
    return poloidal ? FAR_FIELD_POLOIDAL : FAR_FIELD_TOROIDAL;
}

int table_family_find(const TableCells *cells) {
    for (int i = 0; i < cells->count && i < TABLE_MAX_CELLS; i++) {
        if (table_cell_family(cells->cell[i]) >= 0) {
            return i;
        }
    }
    return -1;
}

static bool refuse(const char *cell, Error *error) {
    return error_set(error, "family is '%.40s', which is neither poloidal nor toroidal%s", cell,
                     isdigit((unsigned char)*cell) ? TABLE_COMMA_ADVICE : "");
}

/* Takes in one cell that is not empty. `expected` says that its column holds the families. */
static bool read_cell(TableRow *row, const char *cell, bool expected, Error *error) {
    const int family = table_cell_family(cell);
    if (family >= 0) {
        if (row->family >= 0 && row->family != family) {
            return error_set(error, "the row says both poloidal and toroidal");
        }
        row->family = family;
        return true;
    }
    const int mentioned = find_mention(cell);
    if (mentioned >= 0) {
        row->hint = mentioned;
        return true;
    }
    if (expected || is_misspelt(cell)) {
        return refuse(cell, error);
    }
    return true;
}

bool table_family_read(TableRow *row, const TableCells *cells, FamilyColumn column, Error *error) {
    const char *own = column.position >= 0 ? cells->cell[column.position] : "";
    row->family = table_cell_family(own);
    row->hint = -1;
    if (row->family >= 0) {
        return true;
    }
    if (*own && !column.inferred) {
        return refuse(own, error);
    }
    for (int i = 0; i < cells->count && i < TABLE_MAX_CELLS; i++) {
        if (*cells->cell[i] && !read_cell(row, cells->cell[i], i == column.position, error)) {
            return false;
        }
    }
    return true;
}
