/* For `h8s run --chip bare`: formatted output, the heap and software floating point. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
  printf("%d %u %#x [%-6s] [%06ld] %c%%\n", INT_MIN, UINT_MAX, 0xBEEF, "left", -42L, 'h');
  double pi = 3;
  for (int n = 2; n < 400; n += 4) pi += 4.0 / (n * (n + 1.0) * (n + 2)) - 4.0 / ((n + 2.0) * (n + 3) * (n + 4));
  printf("%f %.3e %g\n", pi, pi * 1e10, 1 / 1024.0);
  char *text = malloc(40);
  snprintf(text, 40, "%s has %d letters", "heap", (int)strlen("heap"));
  puts(text);
  free(text);
  return 42;
}
