# GCC 12 writes unwind tables for the H8 that leave out every push. Without them GDB reads the prologues.
maintenance set dwarf unwinders off
