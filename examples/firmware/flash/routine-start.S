/* The boot program checks the ID code, and jumps to just after it. */
#include "target.h"

	.text
	.byte	0x40, 0xFE
	.ascii	"df2111"
	.global	_start
_start:
	mov.l	#0xFFF000,er7
	jmp	@_main
