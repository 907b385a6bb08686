/* For `h8s run --chip bare`: abort() is a fault. */
#include <stdio.h>
#include <stdlib.h>

int main(void) {
  puts("before");
  fflush(stdout);
  abort();
}
