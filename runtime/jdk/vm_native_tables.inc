// The functions that give tables of VmNativeClass, one a line. See vm_natives.h.
