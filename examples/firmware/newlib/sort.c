/* For `h8s run --chip bare`: sorts the numbers on standard input, and exits with their count. */
#include <stdio.h>
#include <stdlib.h>

static int compare(const void *left, const void *right) {
  int a = *(const int *)left, b = *(const int *)right;
  return (a > b) - (a < b);
}

int main(void) {
  int numbers[100], count = 0;
  while (count < 100 && scanf("%d", &numbers[count]) == 1) count++;
  qsort(numbers, count, sizeof *numbers, compare);
  for (int n = 0; n < count; n++) printf("%d\n", numbers[n]);
  return count;
}
