/* The embedded controller interface at ports H'62 and H'66, on LPC channel 2 (ACPI specification, chapter 12). */
#ifndef ACPI_H
#define ACPI_H

#include "ec_space.h"

/* Events are queried in the order in which they came. One that is waiting already is not added again. */
void acpi_raise(enum ec_event event);

/* The host has been reset, in the middle of a command perhaps. */
void acpi_abandon_command(void);
/* The LPC bus runs again. */
void acpi_resume(void);

void acpi_task(void);

#endif
