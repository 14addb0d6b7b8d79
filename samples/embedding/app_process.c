// Starts a Java virtual machine as Android's app_process does: loads its library, creates it,
// registers native methods and calls a class's main. It runs Morula's libjvm.so and HotSpot's
// alike.
//
//   app_process LIBJVM [VM_OPTION...] CLASS [ARGUMENT...]
#include <dlfcn.h>
#include <jni.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

typedef jint CreateJavaVm(JavaVM**, void**, void*);

struct Job {
  JavaVM* vm;
  jobject task;
};

static jstring HostName(JNIEnv* env, jclass host) {
  (void)host;
  return (*env)->NewStringUTF(env, "app_process");
}

static void* RunJob(void* argument) {
  const struct Job* job = argument;
  JavaVMAttachArgs identity = {.version = JNI_VERSION_1_8, .name = "host-worker"};
  JNIEnv* env = NULL;
  if ((*job->vm)->AttachCurrentThread(job->vm, (void**)&env, &identity) != JNI_OK) return NULL;
  jclass runnable = (*env)->FindClass(env, "java/lang/Runnable");
  (*env)->CallVoidMethod(env, job->task, (*env)->GetMethodID(env, runnable, "run", "()V"));
  (*job->vm)->DetachCurrentThread(job->vm);
  return NULL;
}

static void RunOnHostThread(JNIEnv* env, jclass host, jobject task) {
  (void)host;
  struct Job job = {.task = (*env)->NewGlobalRef(env, task)};
  (*env)->GetJavaVM(env, &job.vm);
  pthread_t thread;
  if (pthread_create(&thread, NULL, RunJob, &job) == 0) pthread_join(thread, NULL);
  (*env)->DeleteGlobalRef(env, job.task);
}

// A program that does not use them needs no Host class.
static void RegisterHostMethods(JNIEnv* env) {
  static const JNINativeMethod methods[] = {
      {"name", "()Ljava/lang/String;", (void*)HostName},
      {"runOnHostThread", "(Ljava/lang/Runnable;)V", (void*)RunOnHostThread},
  };
  jclass host = (*env)->FindClass(env, "Host");
  if (host) (*env)->RegisterNatives(env, host, methods, sizeof methods / sizeof methods[0]);
  (*env)->ExceptionClear(env);
}

// A failure leaves its exception pending.
static void CallMain(JNIEnv* env, char* name, char** words, int count) {
  for (char* dot = name; (dot = strchr(dot, '.')) != NULL;) *dot = '/';
  jclass program = (*env)->FindClass(env, name);
  if (!program) return;
  jmethodID main = (*env)->GetStaticMethodID(env, program, "main", "([Ljava/lang/String;)V");
  if (!main) return;
  jobjectArray arguments =
      (*env)->NewObjectArray(env, count, (*env)->FindClass(env, "java/lang/String"), NULL);
  for (int i = 0; i < count; ++i) {
    (*env)->SetObjectArrayElement(env, arguments, i, (*env)->NewStringUTF(env, words[i]));
  }
  (*env)->CallStaticVoidMethod(env, program, main, arguments);
}

int main(int argc, char** argv) {
  int name = 2;
  while (name < argc && argv[name][0] == '-') ++name;
  if (name >= argc) {
    fputs("usage: app_process LIBJVM [VM_OPTION...] CLASS [ARGUMENT...]\n", stderr);
    return 2;
  }
  void* library = dlopen(argv[1], RTLD_NOW);
  CreateJavaVm* create = library ? (CreateJavaVm*)dlsym(library, "JNI_CreateJavaVM") : NULL;
  if (!create) {
    fprintf(stderr, "app_process: %s\n", dlerror());
    return 1;
  }

  JavaVMOption options[argc];
  JavaVMInitArgs settings = {.version = JNI_VERSION_1_8, .options = options};
  for (int i = 2; i < name; ++i) options[settings.nOptions++] = (JavaVMOption){argv[i], NULL};
  JavaVM* vm = NULL;
  JNIEnv* env = NULL;
  if (create(&vm, (void**)&env, &settings) != JNI_OK) return 1;

  RegisterHostMethods(env);
  CallMain(env, argv[name], argv + name + 1, argc - name - 1);
  const int status = (*env)->ExceptionCheck(env) ? 1 : 0;
  // Detaching reports an uncaught exception; destroying waits for the program's other threads.
  (*vm)->DetachCurrentThread(vm);
  (*vm)->DestroyJavaVM(vm);
  return status;
}
