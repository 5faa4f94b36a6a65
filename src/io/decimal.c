#include "io/decimal.h"

#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Room for the exact expansion of any double. */
enum { MAX_LENGTH = 1100 };

/* strtod() also takes blanks, hexadecimal digits and "nan(...)", and only the
 * locale's decimal mark. */
bool mt_read_decimal(mt_bytes text, char mark, double *value) {
  char plain[MAX_LENGTH + 1], *end;
  if (text.size == 0 || text.size > MAX_LENGTH) return false;
  bool digits = false;
  for (size_t i = 0; i < text.size; i++) {
    plain[i] = (char)text.data[i];
    if (plain[i] >= '0' && plain[i] <= '9')
      digits = true;
    else if (plain[i] == mark)
      plain[i] = localeconv()->decimal_point[0];
    else if (!strchr("+-eEinfatyINFATY", plain[i]))
      return false;
  }
  plain[text.size] = '\0';
  *value = strtod(plain, &end);
  return end == plain + text.size && !(digits && isinf(*value));
}
