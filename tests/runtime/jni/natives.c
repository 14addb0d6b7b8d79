/* Calls every function of the JNI table and reports what it finds, for JniProbe.java. */
#include <jni.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define JNI(function, ...) (*env)->function(env __VA_OPT__(, ) __VA_ARGS__)
#define NATIVE(type, name, ...) \
  JNIEXPORT type Java_JniProbe_##name(JNIEnv* env, jclass probe, ##__VA_ARGS__)

/* Name, type, signature, member of jvalue, a value that fills the type. */
#define PRIMITIVES(X)                      \
  X(Boolean, jboolean, "Z", z, JNI_TRUE)   \
  X(Byte, jbyte, "B", b, -100)             \
  X(Char, jchar, "C", c, 0xfedc)           \
  X(Short, jshort, "S", s, -30000)         \
  X(Int, jint, "I", i, -2000000000)        \
  X(Long, jlong, "J", j, -0x123456789abcL) \
  X(Float, jfloat, "F", f, -1.25f)         \
  X(Double, jdouble, "D", d, 1e100)

static JavaVM* machine;
static jclass probe_class;

/* Hands the text, an object and the pending exception to Java, which prints them. */
static void show(JNIEnv* env, jobject object, const char* format, ...) {
  char text[512];
  va_list list;
  va_start(list, format);
  vsnprintf(text, sizeof text, format, list);
  va_end(list);
  jthrowable thrown = JNI(ExceptionOccurred);
  JNI(ExceptionClear);
  jmethodID print = JNI(GetStaticMethodID, probe_class, "print",
                        "(Ljava/lang/String;Ljava/lang/Object;Ljava/lang/Throwable;)V");
  JNI(CallStaticVoidMethod, probe_class, print, JNI(NewStringUTF, text), object, thrown);
}

JNIEXPORT jint JNI_OnLoad(JavaVM* vm, void* reserved) {
  JNIEnv* env;
  if ((*vm)->GetEnv(vm, (void**)&env, JNI_VERSION_1_8) != JNI_OK) return JNI_ERR;
  machine = vm;
  probe_class = JNI(NewGlobalRef, JNI(FindClass, "JniProbe"));
  return JNI_VERSION_1_8;
}

#define WITH_LIST(Name, type)                                                                     \
  static type call_##Name(JNIEnv* env, int kind, jobject self, jclass owner, jmethodID id, ...) { \
    va_list list;                                                                                 \
    va_start(list, id);                                                                           \
    return kind == 0   ? JNI(Call##Name##MethodV, self, id, list)                                 \
           : kind == 1 ? JNI(CallNonvirtual##Name##MethodV, self, owner, id, list)                \
                       : JNI(CallStatic##Name##MethodV, owner, id, list);                         \
  }
#define PRIMITIVE_WITH_LIST(Name, type, signature, member, value) WITH_LIST(Name, type)
PRIMITIVES(PRIMITIVE_WITH_LIST)
WITH_LIST(Object, jobject)
WITH_LIST(Void, void)

/* Gives each of the nine ways to call to REPORT. */
#define ALL_CALLS(Name, signature, member, value, REPORT)                       \
  {                                                                             \
    jmethodID virtual = JNI(GetMethodID, base, "pass", signature);              \
    jmethodID fixed = JNI(GetStaticMethodID, base, "keep", signature);          \
    jvalue argument = {.member = value};                                        \
    REPORT(JNI(Call##Name##Method, self, virtual, value));                      \
    REPORT(JNI(Call##Name##MethodA, self, virtual, &argument));                 \
    REPORT(call_##Name(env, 0, self, base, virtual, value));                    \
    REPORT(JNI(CallNonvirtual##Name##Method, self, base, virtual, value));      \
    REPORT(JNI(CallNonvirtual##Name##MethodA, self, base, virtual, &argument)); \
    REPORT(call_##Name(env, 1, self, base, virtual, value));                    \
    REPORT(JNI(CallStatic##Name##Method, base, fixed, value));                  \
    REPORT(JNI(CallStatic##Name##MethodA, base, fixed, &argument));             \
    REPORT(call_##Name(env, 2, self, base, fixed, value));                      \
  }
#define NUMBER(expression) show(env, NULL, "%.17g", (double)(expression))
#define OBJECT(expression) show(env, expression, "%s", #expression)
#define EFFECT(expression) (expression, show(env, NULL, "%s", #expression))
#define PRIMITIVE_CALLS(Name, type, signature, member, value) \
  ALL_CALLS(Name, "(" signature ")" signature, member, (type)value, NUMBER)

NATIVE(void, calls, jobject self) {
  jclass base = JNI(GetSuperclass, JNI(GetObjectClass, self));
  jstring text = JNI(NewStringUTF, "text");
  PRIMITIVES(PRIMITIVE_CALLS)
  ALL_CALLS(Object, "(Ljava/lang/Object;)Ljava/lang/Object;", l, text, OBJECT)
  ALL_CALLS(Void, "(Ljava/lang/String;)V", l, text, EFFECT)

  jclass named = JNI(FindClass, "JniProbe$Named");
  OBJECT(JNI(CallObjectMethod, self, JNI(GetMethodID, named, "name", "()Ljava/lang/String;")));
  OBJECT(JNI(CallObjectMethod, self, JNI(GetMethodID, base, "name", "()Ljava/lang/String;")));
  NUMBER(JNI(CallIntMethod, self, JNI(GetMethodID, base, "fail", "()I")));
  NUMBER(JNI(CallIntMethod, self, JNI(GetMethodID, base, "secret", "()I")));
  NUMBER(JNI(CallIntMethod, NULL, JNI(GetMethodID, base, "fail", "()I")));
}

static jobject construct(JNIEnv* env, jclass type, jmethodID id, ...) {
  va_list list;
  va_start(list, id);
  return JNI(NewObjectV, type, id, list);
}

NATIVE(void, objects) {
  jclass builder = JNI(FindClass, "java/lang/StringBuilder");
  jmethodID constructor = JNI(GetMethodID, builder, "<init>", "(Ljava/lang/String;)V");
  jvalue text = {.l = JNI(NewStringUTF, "made")};
  OBJECT(JNI(NewObject, builder, constructor, text.l));
  OBJECT(JNI(NewObjectA, builder, constructor, &text));
  OBJECT(construct(env, builder, constructor, text.l));
  jobject blank = JNI(AllocObject, builder);
  JNI(CallNonvirtualVoidMethod, blank, builder, constructor, text.l);
  OBJECT(blank);
  OBJECT(JNI(AllocObject, JNI(FindClass, "java/lang/Runnable")));
  OBJECT(JNI(AllocObject, JNI(FindClass, "java/lang/Number")));
  NUMBER(JNI(IsInstanceOf, blank, JNI(FindClass, "java/lang/CharSequence")));
  NUMBER(JNI(IsInstanceOf, blank, probe));
  NUMBER(JNI(IsInstanceOf, NULL, probe));
  NUMBER(JNI(GetVersion));
}

#define PRIMITIVE_FIELDS(Name, type, signature, member, value)                \
  {                                                                           \
    jfieldID own = JNI(GetFieldID, derived, #member, signature);              \
    jfieldID shared = JNI(GetStaticFieldID, derived, "s" #member, signature); \
    JNI(Set##Name##Field, self, own, value);                                  \
    JNI(SetStatic##Name##Field, derived, shared, value);                      \
    NUMBER(JNI(Get##Name##Field, self, own));                                 \
    NUMBER(JNI(GetStatic##Name##Field, derived, shared));                     \
  }

NATIVE(void, fields, jobject self) {
  jclass derived = JNI(GetObjectClass, self);
  PRIMITIVES(PRIMITIVE_FIELDS)
  jfieldID own = JNI(GetFieldID, derived, "l", "Ljava/lang/Object;");
  jfieldID shared = JNI(GetStaticFieldID, derived, "sl", "Ljava/lang/Object;");
  JNI(SetObjectField, self, own, JNI(NewStringUTF, "own"));
  JNI(SetStaticObjectField, derived, shared, JNI(NewStringUTF, "shared"));
  OBJECT(JNI(GetObjectField, self, own));
  OBJECT(JNI(GetStaticObjectField, derived, shared));
  NUMBER(JNI(GetStaticIntField, derived, JNI(GetStaticFieldID, derived, "INHERITED", "I")));
  jobject reflected = JNI(ToReflectedField, derived, own, JNI_FALSE);
  OBJECT(reflected);
  OBJECT(JNI(GetObjectField, self, JNI(FromReflectedField, reflected)));
  EFFECT(JNI(GetFieldID, derived, "l", "I"));
  EFFECT(JNI(GetFieldID, derived, "si", "I"));
  EFFECT(JNI(GetStaticFieldID, derived, "i", "I"));
}

#define PRIMITIVE_ARRAYS(Name, type, signature, member, value)      \
  {                                                                 \
    type##Array array = JNI(New##Name##Array, 4);                   \
    type buffer[2] = {value, value};                                \
    JNI(Set##Name##ArrayRegion, array, 1, 1, buffer);               \
    JNI(Get##Name##ArrayRegion, array, 0, 2, buffer);               \
    NUMBER(buffer[0]), NUMBER(buffer[1]);                           \
    jboolean is_copy = 7;                                           \
    type* copy = JNI(Get##Name##ArrayElements, array, &is_copy);    \
    copy[2] = value;                                                \
    JNI(Release##Name##ArrayElements, array, copy, JNI_COMMIT);     \
    copy[3] = value;                                                \
    JNI(Release##Name##ArrayElements, array, copy, JNI_ABORT);      \
    show(env, array, "%d %d", JNI(GetArrayLength, array), is_copy); \
    EFFECT(JNI(Get##Name##ArrayRegion, array, 3, 2, buffer));       \
    EFFECT(JNI(Set##Name##ArrayRegion, array, 0, -1, buffer));      \
    OBJECT(JNI(New##Name##Array, -1));                              \
  }

NATIVE(void, arrays) {
  PRIMITIVES(PRIMITIVE_ARRAYS)
  jstring text = JNI(NewStringUTF, "first");
  jobjectArray strings = JNI(NewObjectArray, 3, JNI(GetObjectClass, text), text);
  JNI(SetObjectArrayElement, strings, 1, NULL);
  OBJECT(strings);
  OBJECT(JNI(GetObjectArrayElement, strings, 2));
  OBJECT(JNI(GetObjectArrayElement, strings, 3));
  EFFECT(JNI(SetObjectArrayElement, strings, -1, text));
  EFFECT(JNI(SetObjectArrayElement, strings, 2, probe));
  EFFECT(JNI(SetObjectArrayElement, JNI(NewObjectArray, 1, JNI(FindClass, "[I"), NULL), 0, text));
  jintArray numbers = JNI(NewIntArray, 2);
  jint* direct = JNI(GetPrimitiveArrayCritical, numbers, NULL);
  direct[1] = 42;
  JNI(ReleasePrimitiveArrayCritical, numbers, direct, 0);
  OBJECT(numbers);
}

NATIVE(void, strings, jstring text) {
  const jsize length = JNI(GetStringLength, text);
  const char* bytes = JNI(GetStringUTFChars, text, NULL);
  show(env, JNI(NewStringUTF, bytes), "%d units, %d bytes, %zu up to NUL", length,
       JNI(GetStringUTFLength, text), strlen(bytes));
  JNI(ReleaseStringUTFChars, text, bytes);
  const jchar* units = JNI(GetStringChars, text, NULL);
  OBJECT(JNI(NewString, units, length));
  JNI(ReleaseStringChars, text, units);

  jchar copy[64] = {0};
  units = JNI(GetStringCritical, text, NULL);
  memcpy(copy, units, length * sizeof *copy);
  JNI(ReleaseStringCritical, text, units);
  OBJECT(JNI(NewString, copy, length));
  char region[64] = "unwritten";
  EFFECT(JNI(GetStringUTFRegion, text, 1, 3, region));
  OBJECT(JNI(NewStringUTF, region));
  EFFECT(JNI(GetStringRegion, text, 1, 3, copy));
  OBJECT(JNI(NewString, copy, 3));
  EFFECT(JNI(GetStringRegion, text, length, 1, copy));
}

NATIVE(void, classes, jobject loader, jbyteArray class_file) {
  const char* names[] = {"java/util/List", "[[I", "[Ljava/lang/String;", "java.util.List",
                         "no/Such",        "I",   "JniProbe$Broken",     "JniProbe$Broken"};
  for (size_t i = 0; i < sizeof names / sizeof *names; ++i) {
    show(env, JNI(FindClass, names[i]), "%s", names[i]);
  }
  jclass list = JNI(FindClass, "java/util/List");
  jclass array_list = JNI(FindClass, "java/util/ArrayList");
  OBJECT(JNI(GetSuperclass, list));
  OBJECT(JNI(GetModule, list));
  NUMBER(JNI(IsAssignableFrom, array_list, list));
  NUMBER(JNI(IsAssignableFrom, list, array_list));
  jmethodID size = JNI(GetMethodID, array_list, "size", "()I");
  jobject reflected = JNI(ToReflectedMethod, array_list, size, JNI_FALSE);
  OBJECT(reflected);
  NUMBER(JNI(FromReflectedMethod, reflected) == size);
  OBJECT(JNI(ToReflectedMethod, array_list, JNI(GetMethodID, array_list, "<init>", "(I)V"), 0));
  EFFECT(JNI(GetMethodID, array_list, "size", "()J"));
  EFFECT(JNI(GetMethodID, array_list, "neverHeardOf", "()V"));
  EFFECT(JNI(GetStaticMethodID, array_list, "size", "()I"));

  jbyte* bytes = JNI(GetByteArrayElements, class_file, NULL);
  const jsize length = JNI(GetArrayLength, class_file);
  OBJECT(JNI(DefineClass, "Another", loader, bytes, length));
  OBJECT(JNI(DefineClass, NULL, loader, bytes, length));
  JNI(ReleaseByteArrayElements, class_file, bytes, JNI_ABORT);
}

NATIVE(void, exceptions, jthrowable prepared) {
  jclass state = JNI(FindClass, "java/lang/IllegalStateException");
  NUMBER(JNI(ExceptionCheck));
  JNI(ThrowNew, state, "with a message");
  NUMBER(JNI(ExceptionCheck));
  NUMBER(JNI(ThrowNew, state, NULL));
  NUMBER(JNI(Throw, prepared));
  JNI(Throw, prepared);
  JNI(ExceptionDescribe);
  NUMBER(JNI(ExceptionCheck));
  JNI(ThrowNew, state, "for the caller");
  /* These are allowed while an exception is pending, and must keep it. */
  JNI(DeleteLocalRef, state);
  JNI(PushLocalFrame, 4);
  JNI(PopLocalFrame, NULL);
}

NATIVE(void, fatal) { JNI(FatalError, "the library gives up"); }

static void collect(JNIEnv* env) {
  JNI(CallStaticVoidMethod, probe_class, JNI(GetStaticMethodID, probe_class, "collect", "()V"));
}

enum { kWeakCount = 100 };
static jweak weak_references[kWeakCount];
static jobject global_reference;

NATIVE(void, makeReferences) {
  for (int i = 0; i < kWeakCount; ++i) {
    weak_references[i] = JNI(NewWeakGlobalRef, JNI(NewStringUTF, "weak"));
  }
  global_reference = JNI(NewGlobalRef, weak_references[0]);
}

NATIVE(void, references) {
  NUMBER(JNI(EnsureLocalCapacity, 3000));
  static jobject locals[3000];
  for (int i = 0; i < 3000; ++i) locals[i] = JNI(NewStringUTF, i % 2 ? "odd" : "even");
  NUMBER(JNI(PushLocalFrame, 8));
  jobject survivor = JNI(PopLocalFrame, JNI(NewStringUTF, "survivor"));
  collect(env);
  OBJECT(locals[0]), OBJECT(locals[1777]), OBJECT(survivor), OBJECT(global_reference);
  /* Stale words on the stack may keep a few alive. */
  int cleared = 0;
  for (int i = 0; i < kWeakCount; ++i) cleared += JNI(IsSameObject, weak_references[i], NULL);
  NUMBER(cleared >= kWeakCount * 95 / 100);
  OBJECT(JNI(NewLocalRef, weak_references[0]));
  NUMBER(JNI(IsSameObject, weak_references[0], global_reference));
  NUMBER(JNI(GetObjectRefType, survivor));
  NUMBER(JNI(GetObjectRefType, global_reference));
  NUMBER(JNI(GetObjectRefType, weak_references[0]));
  for (int i = 0; i < kWeakCount; ++i) JNI(DeleteWeakGlobalRef, weak_references[i]);
  JNI(DeleteGlobalRef, global_reference);
  /* Far more than the heap holds, unless deleting a reference frees its object. */
  for (int i = 0; i < 400; ++i) JNI(DeleteLocalRef, JNI(NewByteArray, 1 << 20));
  NUMBER(JNI(ExceptionCheck));
}

NATIVE(void, monitors, jobject lock) {
  jclass thread = JNI(FindClass, "java/lang/Thread");
  jmethodID holds = JNI(GetStaticMethodID, thread, "holdsLock", "(Ljava/lang/Object;)Z");
  NUMBER(JNI(CallStaticBooleanMethod, thread, holds, probe));
  NUMBER(JNI(MonitorEnter, lock));
  NUMBER(JNI(CallStaticBooleanMethod, thread, holds, lock));
  NUMBER(JNI(MonitorExit, lock));
  NUMBER(JNI(MonitorExit, lock));
}

NATIVE(jobject, buffers, jobject direct, jobject on_heap) {
  static char memory[] = "native";
  NUMBER(JNI(GetDirectBufferCapacity, direct));
  NUMBER(*(char*)JNI(GetDirectBufferAddress, direct));
  NUMBER(JNI(GetDirectBufferCapacity, on_heap));
  NUMBER(JNI(GetDirectBufferAddress, on_heap) == NULL);
  return JNI(NewDirectByteBuffer, memory, 6);
}

static jint twice(JNIEnv* env, jclass probe, jint value) { return 2 * value; }

NATIVE(void, bind, jclass target) {
  JNINativeMethod good = {"late", "(I)I", (void*)twice};
  JNINativeMethod missing = {"late", "(J)I", (void*)twice};
  JNINativeMethod not_native = {"plain", "()V", (void*)twice};
  NUMBER(JNI(RegisterNatives, target, &good, 1));
  NUMBER(JNI(RegisterNatives, target, &missing, 1));
  NUMBER(JNI(RegisterNatives, target, &not_native, 1));
}

NATIVE(void, unbind, jclass target) { NUMBER(JNI(UnregisterNatives, target)); }

static void* visit_java(void* daemon) {
  JNIEnv* env;
  const jint before = (*machine)->GetEnv(machine, (void**)&env, JNI_VERSION_1_8);
  JavaVMAttachArgs arguments = {JNI_VERSION_1_8, "visitor", NULL};
  if (daemon) {
    (*machine)->AttachCurrentThreadAsDaemon(machine, (void**)&env, &arguments);
  } else {
    (*machine)->AttachCurrentThread(machine, (void**)&env, &arguments);
  }
  NUMBER(before);
  jstring held = JNI(NewStringUTF, "held");
  jclass found = JNI(FindClass, "JniProbe");
  JNI(CallStaticVoidMethod, found, JNI(GetStaticMethodID, found, "describeThread", "()V"));
  collect(env);
  OBJECT(held);
  /* Detaching exits both levels. */
  NUMBER(JNI(MonitorEnter, found) + JNI(MonitorEnter, found));
  (*machine)->DetachCurrentThread(machine);
  return NULL;
}

NATIVE(void, threads) {
  JavaVM* vm;
  JNI(GetJavaVM, &vm);
  NUMBER(vm == machine);
  NUMBER((*vm)->DetachCurrentThread(vm));
  for (int daemon = 0; daemon < 2; ++daemon) {
    pthread_t thread;
    pthread_create(&thread, NULL, visit_java, daemon ? &thread : NULL);
    pthread_join(thread, NULL);
    NUMBER(JNI(MonitorEnter, probe));
    NUMBER(JNI(MonitorExit, probe));
  }
}

/* More arguments of both kinds than there are registers. */
NATIVE(jdouble, spill, jbyte a, jfloat b, jlong c, jdouble d, jobject e, jchar f, jshort g,
       jboolean h, jint i, jfloat j, jdouble k, jfloat l, jdouble m, jfloat n, jdouble o, jfloat p,
       jdouble q, jlong r, jobject s, jbyte t, jint u, jint v, jint w) {
  show(env, e, "%d %g %ld %g %d %d %d %d %g %g %g", a, b, (long)c, d, f, g, h, i, j, k, l);
  show(env, s, "%g %g %g %g %g %ld %d %d %d %d", m, n, o, p, q, (long)r, t, u, v, w);
  return q;
}

NATIVE(jint, recurse, jint depth) {
  jmethodID id = JNI(GetStaticMethodID, probe, "recurse", "(I)I");
  return depth == 0 || !id ? 0 : 1 + JNI(CallStaticIntMethod, probe, id, depth - 1);
}

#define ECHO(Name, type, signature, member, value) \
  NATIVE(type, echo##Name, type argument) { return argument; }
PRIMITIVES(ECHO)

NATIVE(jint, overloaded__I, jint value) { return 1; }
NATIVE(jint, overloaded___3Ljava_lang_String_2J, jobjectArray texts, jlong value) { return 2; }
NATIVE(jint, odd_1n_000e4me_00024) { return 3; }
JNIEXPORT jobject Java_JniProbe_00024Derived_itself(JNIEnv* env, jobject self) { return self; }
