// The functions that give tables of VmNativeClass, one a line. See vm_natives.h.
VM_NATIVE_TABLE(MemberNameNatives)
VM_NATIVE_TABLE(StackWalkerNatives)
