/* Routines that leave the stack alone while they work. Call them with interrupts masked. */
#include "target.h"

	.text
	.global	_test_ram
	.global	_reverse_seven

/* Tries each word from ER0 up to ER1 both ways, and puts it back. Returns the address of a bad one, or 0. */
_test_ram:
	mov.w	@er0,r2
	not.w	r2
	mov.w	r2,@er0
	mov.w	@er0,r3
	not.w	r3
	mov.w	r3,@er0
	mov.w	@er0,e3
	not.w	r2
	cmp.w	r2,e3
	bne	1f
	adds	#2,er0
	cmp.l	er1,er0
	blo	_test_ram
	sub.l	er0,er0
1:	rts

/* LDM reads seven longwords at ER0 in groups of two, two and three, and STM stores the groups downward from ER1. */
_reverse_seven:
	stm.l	er4-er6,@-er7
	mov.l	er7,@saved_sp
	mov.l	er1,@target
	mov.l	er0,er7
	ldm.l	@er7+,er0-er1
	ldm.l	@er7+,er2-er3
	ldm.l	@er7+,er4-er6
	mov.l	@target,er7
	stm.l	er0-er1,@-er7
	stm.l	er2-er3,@-er7
	stm.l	er4-er6,@-er7
	mov.l	@saved_sp,er7
	ldm.l	@er7+,er4-er6
	rts

	.data
	.align	2
saved_sp:
	.long	0
target:
	.long	0
