// Prints what the Invocation API of the given library answers, in and out of order.
//
//   invocation_probe LIBJVM destroy|exit|return
#include <dlfcn.h>
#include <jni.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#define SHOW(expression) printf("%s = %d\n", #expression, (int)(expression))

static jint (*get_default_arguments)(void*);
static jint (*create)(JavaVM**, void**, void*);
static jint (*get_created)(JavaVM**, jsize, jsize*);
static JavaVM* vm;

static void JNICALL OnExit(jint status) { SHOW(status); }

static int CountVms(void) {
  JavaVM* found = NULL;
  jsize count = -1;
  get_created(&found, 1, &count);
  return count == 1 && found != vm ? -1 : count;
}

static int IsDaemon(JNIEnv* env) {
  jclass thread = (*env)->FindClass(env, "java/lang/Thread");
  jobject current = (*env)->CallStaticObjectMethod(
      env, thread, (*env)->GetStaticMethodID(env, thread, "currentThread", "()Ljava/lang/Thread;"));
  return (*env)->CallBooleanMethod(env, current,
                                   (*env)->GetMethodID(env, thread, "isDaemon", "()Z"));
}

static void* AttachTwice(void* unused) {
  JNIEnv* env = NULL;
  SHOW((*vm)->GetEnv(vm, (void**)&env, JNI_VERSION_1_8));
  SHOW((*vm)->AttachCurrentThreadAsDaemon(vm, (void**)&env, NULL));
  SHOW(IsDaemon(env));
  SHOW((*vm)->DetachCurrentThread(vm));
  SHOW((*vm)->AttachCurrentThread(vm, (void**)&env, NULL));
  SHOW(IsDaemon(env));
  SHOW((*vm)->DetachCurrentThread(vm));
  return unused;
}

static void CallExit(JNIEnv* env) {
  jclass system = (*env)->FindClass(env, "java/lang/System");
  (*env)->CallStaticVoidMethod(env, system, (*env)->GetStaticMethodID(env, system, "exit", "(I)V"),
                               7);
}

int main(int argc, char** argv) {
  void* library = argc == 3 ? dlopen(argv[1], RTLD_NOW) : NULL;
  if (!library) return 2;
  get_default_arguments = dlsym(library, "JNI_GetDefaultJavaVMInitArgs");
  create = dlsym(library, "JNI_CreateJavaVM");
  get_created = dlsym(library, "JNI_GetCreatedJavaVMs");

  JavaVMOption options[] = {{"-Xno-such-option", NULL}, {"exit", (void*)OnExit}};
  JavaVMInitArgs unknown = {.version = 0x7fff0000};
  JavaVMInitArgs strict = {JNI_VERSION_1_8, 1, options, JNI_FALSE};
  JavaVMInitArgs lenient = {JNI_VERSION_10, 2, options, JNI_TRUE};
  JNIEnv* env = NULL;
  SHOW(CountVms());
  SHOW(get_default_arguments(&unknown));
  SHOW(get_default_arguments(&lenient));
  SHOW(create(&vm, (void**)&env, &unknown));
  SHOW(create(&vm, (void**)&env, &strict));
  SHOW(create(&vm, (void**)&env, &lenient));
  SHOW((*env)->GetVersion(env));
  SHOW(CountVms());
  JavaVM* second = NULL;
  JNIEnv* second_env = NULL;
  SHOW(create(&second, (void**)&second_env, &lenient));

  pthread_t thread;
  pthread_create(&thread, NULL, AttachTwice, NULL);
  pthread_join(thread, NULL);
  if (strcmp(argv[2], "exit") == 0) CallExit(env);
  if (strcmp(argv[2], "return") == 0) return 5;
  SHOW((*vm)->DestroyJavaVM(vm));
  SHOW(CountVms());
  SHOW(create(&second, (void**)&second_env, &lenient));
  return 0;
}
