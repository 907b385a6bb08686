/* The timer and TRAPA #0 both end a task's turn. Its registers join CCR and PC on its own stack. */
#include "target.h"

	.text
	.global	_isr_OCIA
	.global	_isr_TRAP0
_isr_OCIA:
_isr_TRAP0:
	stm.l	er0-er3,@-er7
	stm.l	er4-er6,@-er7
	mov.l	er7,er0
	jsr	@_schedule
	MOV_P	POINTER(0),POINTER(7)
	ldm.l	@er7+,er4-er6
	ldm.l	@er7+,er0-er3
	rte
