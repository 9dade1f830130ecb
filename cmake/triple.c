/* Names the Rust target that matches this compiler and its flags. CellkeeperTriple.cmake reads it from the object. */

#if defined(__ARM_ARCH_PROFILE) && __ARM_ARCH_PROFILE == 'M'
/* softfp passes arguments as soft does, so only hard has its own target. */
#if defined(__ARM_PCS_VFP)
#define ARM_ABI "-none-eabihf"
#else
#define ARM_ABI "-none-eabi"
#endif
#if defined(__ARM_BIG_ENDIAN)
#define TRIPLE "none"
#elif __ARM_ARCH_ISA_THUMB == 1
#define TRIPLE "thumbv6m-none-eabi" /* ARMv8-M Baseline runs it too */
#elif __ARM_ARCH >= 8
#define TRIPLE "thumbv8m.main" ARM_ABI
#elif defined(__ARM_FEATURE_DSP)
#define TRIPLE "thumbv7em" ARM_ABI
#else
#define TRIPLE "thumbv7m-none-eabi"
#endif

#elif defined(__riscv) && __riscv_xlen == 32
#if defined(__riscv_32e) || defined(__riscv_float_abi_double)
#define TRIPLE "none"
#elif defined(__riscv_float_abi_single)
#if defined(__riscv_mul) && defined(__riscv_atomic) && defined(__riscv_compressed)
#define TRIPLE "riscv32imafc-unknown-none-elf"
#else
#define TRIPLE "none"
#endif
#elif !defined(__riscv_div) || !defined(__riscv_compressed)
#define TRIPLE "riscv32i-unknown-none-elf"
#elif defined(__riscv_atomic)
#define TRIPLE "riscv32imac-unknown-none-elf"
#else
#define TRIPLE "riscv32imc-unknown-none-elf"
#endif

#elif defined(__linux__) && !defined(__ANDROID__)
#include <stdint.h> /* for __GLIBC__ */
#if defined(__GLIBC__)
#define LINUX "-unknown-linux-gnu"
#else
#define LINUX "-unknown-linux-musl"
#endif
#if defined(__x86_64__) && !defined(__ILP32__)
#define TRIPLE "x86_64" LINUX
#elif defined(__i386__)
#define TRIPLE "i686" LINUX
#elif defined(__AARCH64EL__)
#define TRIPLE "aarch64" LINUX
#elif defined(__ARMEL__) && defined(__ARM_PCS_VFP) && __ARM_ARCH >= 7
#define TRIPLE "armv7" LINUX "eabihf"
#elif defined(__ARMEL__) && defined(__ARM_PCS_VFP)
#define TRIPLE "arm" LINUX "eabihf"
#else
#define TRIPLE "none"
#endif

#elif defined(__APPLE__) && defined(__aarch64__)
#define TRIPLE "aarch64-apple-darwin"
#elif defined(__APPLE__) && defined(__x86_64__)
#define TRIPLE "x86_64-apple-darwin"
#else
#define TRIPLE "none"
#endif

const char cellkeeper_triple[] = "cellkeeper-triple[" TRIPLE "]";
