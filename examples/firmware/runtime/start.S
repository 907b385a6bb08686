/* From reset to main(). The symbols that it uses come from the script that "h8s export linker" writes. */
#include "target.h"

	.text
	.global	_start
	.global	_halt
	/* The vector table needs it, but a linker script alone does not pull it from the library. */
	.global	_isr_default

_start:
	MOV_P	#__stack,POINTER(7)

	MOV_P	#__data_load,POINTER(0)
	MOV_P	#__data_start,POINTER(1)
	bra	2f
1:	mov.l	@er0+,er2
	mov.l	er2,@er1
	adds	#4,er1
2:	CMP_P	#__data_end,POINTER(1)
	blo	1b

	MOV_P	#__bss_end,POINTER(1)
	sub.l	er2,er2
	bra	4f
3:	mov.l	er2,@-er1
4:	CMP_P	#__bss_start,POINTER(1)
	bhi	3b

	jsr	@_main
_halt:
	orc	#0xC0,ccr
5:	sleep
	bra	5b
