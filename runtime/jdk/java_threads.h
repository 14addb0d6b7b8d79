// The life of java.lang.Thread objects, for boot, the launcher and JNI's invocation interface.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "classlinker/may_throw.h"
#include "runtime/threads/thread.h"

namespace morula {

// Boot, once String, System and Class are initialised: makes the "system" and "main" groups and the
// calling thread's peer.
MayThrow<> CreateMainThread(Thread* self);

// Boot, after System.initPhase1: makes the errors that are thrown when the heap is full, and the
// "Signal Dispatcher".
MayThrow<> StartRuntimeServices(Thread* self);

// In a forked child, which may do this before it knows its launch: gives the "Signal Dispatcher"
// its native thread. Later calls do nothing.
void StartSignalDispatcher(Thread* self);

// In a forked child, after ThreadList::AfterFork: starts the dispatcher and installs the handlers
// that Java asked for anew, but leaves ignored what the child was given as ignored.
void AdoptSignalsAfterFork(Thread* self);

// A daemon of the "system" group that runs C++ code. It is listed, and not launched.
MayThrow<Thread*> CreateServiceThread(Thread* self, std::string_view name,
                                      std::function<void(Thread*)> body);

// True for a thread of the "system" group. It runs no Java code.
bool IsServiceThread(Thread* self, const Thread& thread);

// What Thread.start does.
MayThrow<> StartJavaThread(Thread* self, Object* peer);
// What Thread.stop does before that: the thread, if it is started, ends at once.
void ForbidRunning(Thread* self, Object* peer);

// Null if the java.lang.Thread is not alive. It may end at any moment: see thread_control.h.
ThreadControl* ControlOf(Thread* self, Object* peer);

// What Thread.getName gives, in UTF-8; empty until its constructor has set it.
std::string ThreadName(Thread* self, Object* peer);

// A Thread[] of all that are alive.
MayThrow<Array*> LiveThreads(Thread* self);

// Makes a peer for a thread that ThreadList::Attach made. An empty name takes "Thread-N", and a
// null group is "main".
MayThrow<> CreatePeer(Thread* self, std::string_view name, Object* group, bool daemon);

// Ends the calling thread as Java sees it: gives a pending exception to its uncaught-exception
// handler, runs Thread.exit, and wakes the threads that join it. The thread stays attached.
void ExitJavaThread(Thread* self);

// Looks up the members of the JDK that ExitJavaThread and AwaitThreadsAndShutDown usually need.
void PrepareThreadExit(Thread* self);

// What DestroyJavaVM does after ExitJavaThread: becomes the thread "DestroyJavaVM", waits for the
// threads that are not daemons, and runs the shutdown hooks.
void AwaitThreadsAndShutDown(Thread* self);

}  // namespace morula
