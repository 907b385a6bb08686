; Blinks the LED on P20 from a timer interrupt, and greets the serial line.
; The chip's registers are known by name. Ctrl+Enter assembles and runs.

        .equ    blinks, 0xffe900

        .org    0                       ; the reset vector
        .long   start
        .org    4 * 52                  ; OCIA: the FRT's compare-match A
        .long   tick

        .org    0x200
start:  mov.l   #0xfff000, sp
        bclr    #5, @MSTPCRH            ; start the FRT
        bclr    #6, @MSTPCRL            ; and SCI_1
        mov.b   #0x01, r0l
        mov.b   r0l, @P2DDR             ; P20 is an output

        mov.b   #7, r0l                 ; 38400 bit/s at 10 MHz
        mov.b   r0l, @BRR_1
        mov.w   #100, r0                ; wait for one bit
1:      dec.w   #1, r0
        bne     1b
        bset    #5, @SCR_1              ; TE
        mov.l   #greeting, er1
        bsr     print

        mov.w   #62500 - 1, r0          ; 200 ms at 10 MHz / 32
        mov.w   r0, @OCRA
        bset    #0, @TCSR               ; CCLRA
        bset    #1, @TCR                ; CKS = 2
        bset    #3, @TIER               ; OCIAE
        andc    #0x7f, ccr
idle:   sleep
        bra     idle

; Sends the text at ER1.
print:  mov.b   @er1+, r0l
        beq     2f
1:      btst    #7, @SSR_1              ; TDRE
        beq     1b
        mov.b   r0l, @TDR_1
        bclr    #7, @SSR_1
        bra     print
2:      rts

tick:   bclr    #3, @TCSR               ; OCFA
        bnot    #0, @P2DR
        push.w  r0
        mov.w   @blinks, r0
        inc.w   #1, r0
        mov.w   r0, @blinks
        pop.w   r0
        rte

greeting:
        .asciz  "Hello from the editor\n"
