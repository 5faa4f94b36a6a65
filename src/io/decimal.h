#ifndef MT_IO_DECIMAL_H
#define MT_IO_DECIMAL_H

#include <stdbool.h>

#include "io/bytes.h"

/* Whether all of `text` is one number with `mark` as its decimal mark, or
 * "inf", "infinity" or "nan" in any case. `value` is correctly rounded, in any
 * locale. A number too large for a double is no number. */
bool mt_read_decimal(mt_bytes text, char mark, double *value);

#endif
