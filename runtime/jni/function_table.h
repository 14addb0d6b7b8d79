// The parts of the JNIEnv and JavaVM function tables. Each file of this folder fills in its own.
#pragma once

#include "runtime/jni/jni_env.h"

// Calls X(Name, jtype) for each primitive type.
#define MORULA_JNI_PRIMITIVES(X) \
  X(Boolean, jboolean)           \
  X(Byte, jbyte)                 \
  X(Char, jchar)                 \
  X(Short, jshort)               \
  X(Int, jint)                   \
  X(Long, jlong)                 \
  X(Float, jfloat)               \
  X(Double, jdouble)

namespace morula {

using JniFunctions = JNINativeInterface_;

void AddArrayFunctions(JniFunctions& table);
void AddCallFunctions(JniFunctions& table);
void AddClassFunctions(JniFunctions& table);
void AddFieldFunctions(JniFunctions& table);
void AddMonitorFunctions(JniFunctions& table);
void AddObjectFunctions(JniFunctions& table);
void AddReferenceFunctions(JniFunctions& table);
void AddStringFunctions(JniFunctions& table);

inline constexpr jint kJniVersion = JNI_VERSION_10;

bool IsSupportedJniVersion(jint version);

struct JavaVm : JavaVM {
  Runtime* runtime;
};

// Fills `vm` in, and makes it the one that JNI_GetCreatedJavaVMs gives.
void PublishJavaVm(JavaVm& vm, Runtime& runtime);

// Leaves a runnable thread that has no Java frames in the safe state, for the C code that attached
// it.
void ReturnToHost(Thread* self);

// Waits for the compilation that is under way, and starts no more.
void StopCompiling(Runtime& runtime);

// Ends the newest frame that PushLocalFrame began.
void DropPushedFrame(JniEnv& env);
// For a runnable thread that is being detached: unlocks what it has locked through JNI.
void ExitEnteredMonitors(JniEnv& env);

inline Method* DecodeMethod(jmethodID id) { return reinterpret_cast<Method*>(id); }
inline Field* DecodeField(jfieldID id) { return reinterpret_cast<Field*>(id); }

}  // namespace morula
