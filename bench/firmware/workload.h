/* What the C workloads share. Each compiles for the H8S and for the host, and gives the same result on both. */
typedef __UINT8_TYPE__ u8;
typedef __UINT16_TYPE__ u16;
typedef __UINT32_TYPE__ u32;
typedef __INT16_TYPE__ s16;
typedef __INT32_TYPE__ s32;

u32 workload(void);

static inline u32 rotate(u32 value, int count) {
  return value << count | value >> (32 - count);
}

/* Xorshift. The seed must not be 0. */
static inline u16 random16(u16 *seed) {
  u16 x = *seed;
  x ^= x << 7;
  x ^= x >> 9;
  x ^= x << 8;
  return *seed = x;
}
