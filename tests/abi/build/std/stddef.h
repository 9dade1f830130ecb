/* libclang often comes without its own headers. These two serve every target. */
typedef __SIZE_TYPE__ size_t;
