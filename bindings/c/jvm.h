/* The JVM behind librorqual. */
#ifndef RORQUAL_JVM_H
#define RORQUAL_JVM_H

#include <stdint.h>

/* The entry to Bridge.java. */
typedef int (*upcall_stub)(int operation, uint64_t model, const uint64_t *arguments, char *message);

/* Starts the JVM at the first call. Returns NULL, and says why, if there is none to be had. */
__attribute__((visibility("hidden"))) upcall_stub jvm_upcall(const char **why_not);

#endif
