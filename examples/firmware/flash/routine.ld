/* Boot mode puts up to 2 KB here (manual 18.7.1). */
OUTPUT_ARCH("h8300s")
ENTRY(_start)
MEMORY { download (rwx) : ORIGIN = 0xFFE080, LENGTH = 0x800 }
SECTIONS { .text : { *(.text) *(.ramtext .rodata .data .bss COMMON) } > download }
