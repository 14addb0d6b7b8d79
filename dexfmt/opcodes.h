// The one table of DEX opcodes. The decoder, writer, verifier, interpreter, compiler and
// disassembler all derive from it.
#pragma once

#include <cstdint>

// V(value, Name, mnemonic, Format, IndexKind, flags, Operand A, Operand B, Operand C), for all 256
// values in order. A, B and C are the register operands; argument lists are not described here.
// clang-format off
#define MORULA_OPCODES(V) \
  V(0x00, Nop, "nop", k10x, kNone, kNext, kNone, kNone, kNone) \
  V(0x01, Move, "move", k12x, kNone, kNext | kSetsA, kNarrow, kNarrow, kNone) \
  V(0x02, MoveFrom16, "move/from16", k22x, kNone, kNext | kSetsA, kNarrow, kNarrow, kNone) \
  V(0x03, Move16, "move/16", k32x, kNone, kNext | kSetsA, kNarrow, kNarrow, kNone) \
  V(0x04, MoveWide, "move-wide", k12x, kNone, kNext | kSetsA, kWide, kWide, kNone) \
  V(0x05, MoveWideFrom16, "move-wide/from16", k22x, kNone, kNext | kSetsA, kWide, kWide, kNone) \
  V(0x06, MoveWide16, "move-wide/16", k32x, kNone, kNext | kSetsA, kWide, kWide, kNone) \
  V(0x07, MoveObject, "move-object", k12x, kNone, kNext | kSetsA, kRef, kRef, kNone) \
  V(0x08, MoveObjectFrom16, "move-object/from16", k22x, kNone, kNext | kSetsA, kRef, kRef, kNone) \
  V(0x09, MoveObject16, "move-object/16", k32x, kNone, kNext | kSetsA, kRef, kRef, kNone) \
  V(0x0a, MoveResult, "move-result", k11x, kNone, kNext | kSetsA, kNarrow, kNone, kNone) \
  V(0x0b, MoveResultWide, "move-result-wide", k11x, kNone, kNext | kSetsA, kWide, kNone, kNone) \
  V(0x0c, MoveResultObject, "move-result-object", k11x, kNone, kNext | kSetsA, kRef, kNone, kNone) \
  V(0x0d, MoveException, "move-exception", k11x, kNone, kNext | kSetsA, kRef, kNone, kNone) \
  V(0x0e, ReturnVoid, "return-void", k10x, kNone, kReturns, kNone, kNone, kNone) \
  V(0x0f, Return, "return", k11x, kNone, kReturns, kNarrow, kNone, kNone) \
  V(0x10, ReturnWide, "return-wide", k11x, kNone, kReturns, kWide, kNone, kNone) \
  V(0x11, ReturnObject, "return-object", k11x, kNone, kReturns, kRef, kNone, kNone) \
  V(0x12, Const4, "const/4", k11n, kNone, kNext | kSetsA, kNarrow, kNone, kNone) \
  V(0x13, Const16, "const/16", k21s, kNone, kNext | kSetsA, kNarrow, kNone, kNone) \
  V(0x14, Const, "const", k31i, kNone, kNext | kSetsA, kNarrow, kNone, kNone) \
  V(0x15, ConstHigh16, "const/high16", k21h, kNone, kNext | kSetsA, kNarrow, kNone, kNone) \
  V(0x16, ConstWide16, "const-wide/16", k21s, kNone, kNext | kSetsA, kWide, kNone, kNone) \
  V(0x17, ConstWide32, "const-wide/32", k31i, kNone, kNext | kSetsA, kWide, kNone, kNone) \
  V(0x18, ConstWide, "const-wide", k51l, kNone, kNext | kSetsA, kWide, kNone, kNone) \
  V(0x19, ConstWideHigh16, "const-wide/high16", k21h, kNone, kNext | kSetsA, kWide, kNone, kNone) \
  V(0x1a, ConstString, "const-string", k21c, kString, kNext | kSetsA | kThrows, kRef, kNone, kNone) \
  V(0x1b, ConstStringJumbo, "const-string/jumbo", k31c, kString, kNext | kSetsA | kThrows, kRef, kNone, kNone) \
  V(0x1c, ConstClass, "const-class", k21c, kType, kNext | kSetsA | kThrows, kRef, kNone, kNone) \
  V(0x1d, MonitorEnter, "monitor-enter", k11x, kNone, kNext | kThrows, kRef, kNone, kNone) \
  V(0x1e, MonitorExit, "monitor-exit", k11x, kNone, kNext | kThrows, kRef, kNone, kNone) \
  V(0x1f, CheckCast, "check-cast", k21c, kType, kNext | kThrows, kRef, kNone, kNone) \
  V(0x20, InstanceOf, "instance-of", k22c, kType, kNext | kSetsA | kThrows, kInt, kRef, kNone) \
  V(0x21, ArrayLength, "array-length", k12x, kNone, kNext | kSetsA | kThrows, kInt, kRef, kNone) \
  V(0x22, NewInstance, "new-instance", k21c, kType, kNext | kSetsA | kThrows, kRef, kNone, kNone) \
  V(0x23, NewArray, "new-array", k22c, kType, kNext | kSetsA | kThrows, kRef, kInt, kNone) \
  V(0x24, FilledNewArray, "filled-new-array", k35c, kType, kNext | kThrows, kNone, kNone, kNone) \
  V(0x25, FilledNewArrayRange, "filled-new-array/range", k3rc, kType, kNext | kThrows, kNone, kNone, kNone) \
  V(0x26, FillArrayData, "fill-array-data", k31t, kNone, kNext | kThrows, kRef, kNone, kNone) \
  V(0x27, Throw, "throw", k11x, kNone, kThrows, kRef, kNone, kNone) \
  V(0x28, Goto, "goto", k10t, kNone, kBranches, kNone, kNone, kNone) \
  V(0x29, Goto16, "goto/16", k20t, kNone, kBranches, kNone, kNone, kNone) \
  V(0x2a, Goto32, "goto/32", k30t, kNone, kBranches, kNone, kNone, kNone) \
  V(0x2b, PackedSwitch, "packed-switch", k31t, kNone, kNext | kSwitches, kInt, kNone, kNone) \
  V(0x2c, SparseSwitch, "sparse-switch", k31t, kNone, kNext | kSwitches, kInt, kNone, kNone) \
  V(0x2d, CmplFloat, "cmpl-float", k23x, kNone, kNext | kSetsA, kInt, kFloat, kFloat) \
  V(0x2e, CmpgFloat, "cmpg-float", k23x, kNone, kNext | kSetsA, kInt, kFloat, kFloat) \
  V(0x2f, CmplDouble, "cmpl-double", k23x, kNone, kNext | kSetsA, kInt, kDouble, kDouble) \
  V(0x30, CmpgDouble, "cmpg-double", k23x, kNone, kNext | kSetsA, kInt, kDouble, kDouble) \
  V(0x31, CmpLong, "cmp-long", k23x, kNone, kNext | kSetsA, kInt, kLong, kLong) \
  V(0x32, IfEq, "if-eq", k22t, kNone, kNext | kBranches, kIntOrRef, kIntOrRef, kNone) \
  V(0x33, IfNe, "if-ne", k22t, kNone, kNext | kBranches, kIntOrRef, kIntOrRef, kNone) \
  V(0x34, IfLt, "if-lt", k22t, kNone, kNext | kBranches, kInt, kInt, kNone) \
  V(0x35, IfGe, "if-ge", k22t, kNone, kNext | kBranches, kInt, kInt, kNone) \
  V(0x36, IfGt, "if-gt", k22t, kNone, kNext | kBranches, kInt, kInt, kNone) \
  V(0x37, IfLe, "if-le", k22t, kNone, kNext | kBranches, kInt, kInt, kNone) \
  V(0x38, IfEqz, "if-eqz", k21t, kNone, kNext | kBranches, kIntOrRef, kNone, kNone) \
  V(0x39, IfNez, "if-nez", k21t, kNone, kNext | kBranches, kIntOrRef, kNone, kNone) \
  V(0x3a, IfLtz, "if-ltz", k21t, kNone, kNext | kBranches, kInt, kNone, kNone) \
  V(0x3b, IfGez, "if-gez", k21t, kNone, kNext | kBranches, kInt, kNone, kNone) \
  V(0x3c, IfGtz, "if-gtz", k21t, kNone, kNext | kBranches, kInt, kNone, kNone) \
  V(0x3d, IfLez, "if-lez", k21t, kNone, kNext | kBranches, kInt, kNone, kNone) \
  V(0x3e, Unused3E, "unused-3e", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0x3f, Unused3F, "unused-3f", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0x40, Unused40, "unused-40", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0x41, Unused41, "unused-41", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0x42, Unused42, "unused-42", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0x43, Unused43, "unused-43", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0x44, Aget, "aget", k23x, kNone, kNext | kSetsA | kThrows, kNarrow, kRef, kInt) \
  V(0x45, AgetWide, "aget-wide", k23x, kNone, kNext | kSetsA | kThrows, kWide, kRef, kInt) \
  V(0x46, AgetObject, "aget-object", k23x, kNone, kNext | kSetsA | kThrows, kRef, kRef, kInt) \
  V(0x47, AgetBoolean, "aget-boolean", k23x, kNone, kNext | kSetsA | kThrows, kInt, kRef, kInt) \
  V(0x48, AgetByte, "aget-byte", k23x, kNone, kNext | kSetsA | kThrows, kInt, kRef, kInt) \
  V(0x49, AgetChar, "aget-char", k23x, kNone, kNext | kSetsA | kThrows, kInt, kRef, kInt) \
  V(0x4a, AgetShort, "aget-short", k23x, kNone, kNext | kSetsA | kThrows, kInt, kRef, kInt) \
  V(0x4b, Aput, "aput", k23x, kNone, kNext | kThrows, kNarrow, kRef, kInt) \
  V(0x4c, AputWide, "aput-wide", k23x, kNone, kNext | kThrows, kWide, kRef, kInt) \
  V(0x4d, AputObject, "aput-object", k23x, kNone, kNext | kThrows, kRef, kRef, kInt) \
  V(0x4e, AputBoolean, "aput-boolean", k23x, kNone, kNext | kThrows, kInt, kRef, kInt) \
  V(0x4f, AputByte, "aput-byte", k23x, kNone, kNext | kThrows, kInt, kRef, kInt) \
  V(0x50, AputChar, "aput-char", k23x, kNone, kNext | kThrows, kInt, kRef, kInt) \
  V(0x51, AputShort, "aput-short", k23x, kNone, kNext | kThrows, kInt, kRef, kInt) \
  V(0x52, Iget, "iget", k22c, kField, kNext | kSetsA | kThrows, kNarrow, kRef, kNone) \
  V(0x53, IgetWide, "iget-wide", k22c, kField, kNext | kSetsA | kThrows, kWide, kRef, kNone) \
  V(0x54, IgetObject, "iget-object", k22c, kField, kNext | kSetsA | kThrows, kRef, kRef, kNone) \
  V(0x55, IgetBoolean, "iget-boolean", k22c, kField, kNext | kSetsA | kThrows, kInt, kRef, kNone) \
  V(0x56, IgetByte, "iget-byte", k22c, kField, kNext | kSetsA | kThrows, kInt, kRef, kNone) \
  V(0x57, IgetChar, "iget-char", k22c, kField, kNext | kSetsA | kThrows, kInt, kRef, kNone) \
  V(0x58, IgetShort, "iget-short", k22c, kField, kNext | kSetsA | kThrows, kInt, kRef, kNone) \
  V(0x59, Iput, "iput", k22c, kField, kNext | kThrows, kNarrow, kRef, kNone) \
  V(0x5a, IputWide, "iput-wide", k22c, kField, kNext | kThrows, kWide, kRef, kNone) \
  V(0x5b, IputObject, "iput-object", k22c, kField, kNext | kThrows, kRef, kRef, kNone) \
  V(0x5c, IputBoolean, "iput-boolean", k22c, kField, kNext | kThrows, kInt, kRef, kNone) \
  V(0x5d, IputByte, "iput-byte", k22c, kField, kNext | kThrows, kInt, kRef, kNone) \
  V(0x5e, IputChar, "iput-char", k22c, kField, kNext | kThrows, kInt, kRef, kNone) \
  V(0x5f, IputShort, "iput-short", k22c, kField, kNext | kThrows, kInt, kRef, kNone) \
  V(0x60, Sget, "sget", k21c, kField, kNext | kSetsA | kThrows, kNarrow, kNone, kNone) \
  V(0x61, SgetWide, "sget-wide", k21c, kField, kNext | kSetsA | kThrows, kWide, kNone, kNone) \
  V(0x62, SgetObject, "sget-object", k21c, kField, kNext | kSetsA | kThrows, kRef, kNone, kNone) \
  V(0x63, SgetBoolean, "sget-boolean", k21c, kField, kNext | kSetsA | kThrows, kInt, kNone, kNone) \
  V(0x64, SgetByte, "sget-byte", k21c, kField, kNext | kSetsA | kThrows, kInt, kNone, kNone) \
  V(0x65, SgetChar, "sget-char", k21c, kField, kNext | kSetsA | kThrows, kInt, kNone, kNone) \
  V(0x66, SgetShort, "sget-short", k21c, kField, kNext | kSetsA | kThrows, kInt, kNone, kNone) \
  V(0x67, Sput, "sput", k21c, kField, kNext | kThrows, kNarrow, kNone, kNone) \
  V(0x68, SputWide, "sput-wide", k21c, kField, kNext | kThrows, kWide, kNone, kNone) \
  V(0x69, SputObject, "sput-object", k21c, kField, kNext | kThrows, kRef, kNone, kNone) \
  V(0x6a, SputBoolean, "sput-boolean", k21c, kField, kNext | kThrows, kInt, kNone, kNone) \
  V(0x6b, SputByte, "sput-byte", k21c, kField, kNext | kThrows, kInt, kNone, kNone) \
  V(0x6c, SputChar, "sput-char", k21c, kField, kNext | kThrows, kInt, kNone, kNone) \
  V(0x6d, SputShort, "sput-short", k21c, kField, kNext | kThrows, kInt, kNone, kNone) \
  V(0x6e, InvokeVirtual, "invoke-virtual", k35c, kMethod, kNext | kThrows | kInvokes, kNone, kNone, kNone) \
  V(0x6f, InvokeSuper, "invoke-super", k35c, kMethod, kNext | kThrows | kInvokes, kNone, kNone, kNone) \
  V(0x70, InvokeDirect, "invoke-direct", k35c, kMethod, kNext | kThrows | kInvokes, kNone, kNone, kNone) \
  V(0x71, InvokeStatic, "invoke-static", k35c, kMethod, kNext | kThrows | kInvokes, kNone, kNone, kNone) \
  V(0x72, InvokeInterface, "invoke-interface", k35c, kMethod, kNext | kThrows | kInvokes, kNone, kNone, kNone) \
  V(0x73, Unused73, "unused-73", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0x74, InvokeVirtualRange, "invoke-virtual/range", k3rc, kMethod, kNext | kThrows | kInvokes, kNone, kNone, kNone) \
  V(0x75, InvokeSuperRange, "invoke-super/range", k3rc, kMethod, kNext | kThrows | kInvokes, kNone, kNone, kNone) \
  V(0x76, InvokeDirectRange, "invoke-direct/range", k3rc, kMethod, kNext | kThrows | kInvokes, kNone, kNone, kNone) \
  V(0x77, InvokeStaticRange, "invoke-static/range", k3rc, kMethod, kNext | kThrows | kInvokes, kNone, kNone, kNone) \
  V(0x78, InvokeInterfaceRange, "invoke-interface/range", k3rc, kMethod, kNext | kThrows | kInvokes, kNone, kNone, kNone) \
  V(0x79, Unused79, "unused-79", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0x7a, Unused7A, "unused-7a", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0x7b, NegInt, "neg-int", k12x, kNone, kNext | kSetsA, kInt, kInt, kNone) \
  V(0x7c, NotInt, "not-int", k12x, kNone, kNext | kSetsA, kInt, kInt, kNone) \
  V(0x7d, NegLong, "neg-long", k12x, kNone, kNext | kSetsA, kLong, kLong, kNone) \
  V(0x7e, NotLong, "not-long", k12x, kNone, kNext | kSetsA, kLong, kLong, kNone) \
  V(0x7f, NegFloat, "neg-float", k12x, kNone, kNext | kSetsA, kFloat, kFloat, kNone) \
  V(0x80, NegDouble, "neg-double", k12x, kNone, kNext | kSetsA, kDouble, kDouble, kNone) \
  V(0x81, IntToLong, "int-to-long", k12x, kNone, kNext | kSetsA, kLong, kInt, kNone) \
  V(0x82, IntToFloat, "int-to-float", k12x, kNone, kNext | kSetsA, kFloat, kInt, kNone) \
  V(0x83, IntToDouble, "int-to-double", k12x, kNone, kNext | kSetsA, kDouble, kInt, kNone) \
  V(0x84, LongToInt, "long-to-int", k12x, kNone, kNext | kSetsA, kInt, kLong, kNone) \
  V(0x85, LongToFloat, "long-to-float", k12x, kNone, kNext | kSetsA, kFloat, kLong, kNone) \
  V(0x86, LongToDouble, "long-to-double", k12x, kNone, kNext | kSetsA, kDouble, kLong, kNone) \
  V(0x87, FloatToInt, "float-to-int", k12x, kNone, kNext | kSetsA, kInt, kFloat, kNone) \
  V(0x88, FloatToLong, "float-to-long", k12x, kNone, kNext | kSetsA, kLong, kFloat, kNone) \
  V(0x89, FloatToDouble, "float-to-double", k12x, kNone, kNext | kSetsA, kDouble, kFloat, kNone) \
  V(0x8a, DoubleToInt, "double-to-int", k12x, kNone, kNext | kSetsA, kInt, kDouble, kNone) \
  V(0x8b, DoubleToLong, "double-to-long", k12x, kNone, kNext | kSetsA, kLong, kDouble, kNone) \
  V(0x8c, DoubleToFloat, "double-to-float", k12x, kNone, kNext | kSetsA, kFloat, kDouble, kNone) \
  V(0x8d, IntToByte, "int-to-byte", k12x, kNone, kNext | kSetsA, kInt, kInt, kNone) \
  V(0x8e, IntToChar, "int-to-char", k12x, kNone, kNext | kSetsA, kInt, kInt, kNone) \
  V(0x8f, IntToShort, "int-to-short", k12x, kNone, kNext | kSetsA, kInt, kInt, kNone) \
  V(0x90, AddInt, "add-int", k23x, kNone, kNext | kSetsA, kInt, kInt, kInt) \
  V(0x91, SubInt, "sub-int", k23x, kNone, kNext | kSetsA, kInt, kInt, kInt) \
  V(0x92, MulInt, "mul-int", k23x, kNone, kNext | kSetsA, kInt, kInt, kInt) \
  V(0x93, DivInt, "div-int", k23x, kNone, kNext | kSetsA | kThrows, kInt, kInt, kInt) \
  V(0x94, RemInt, "rem-int", k23x, kNone, kNext | kSetsA | kThrows, kInt, kInt, kInt) \
  V(0x95, AndInt, "and-int", k23x, kNone, kNext | kSetsA, kInt, kInt, kInt) \
  V(0x96, OrInt, "or-int", k23x, kNone, kNext | kSetsA, kInt, kInt, kInt) \
  V(0x97, XorInt, "xor-int", k23x, kNone, kNext | kSetsA, kInt, kInt, kInt) \
  V(0x98, ShlInt, "shl-int", k23x, kNone, kNext | kSetsA, kInt, kInt, kInt) \
  V(0x99, ShrInt, "shr-int", k23x, kNone, kNext | kSetsA, kInt, kInt, kInt) \
  V(0x9a, UshrInt, "ushr-int", k23x, kNone, kNext | kSetsA, kInt, kInt, kInt) \
  V(0x9b, AddLong, "add-long", k23x, kNone, kNext | kSetsA, kLong, kLong, kLong) \
  V(0x9c, SubLong, "sub-long", k23x, kNone, kNext | kSetsA, kLong, kLong, kLong) \
  V(0x9d, MulLong, "mul-long", k23x, kNone, kNext | kSetsA, kLong, kLong, kLong) \
  V(0x9e, DivLong, "div-long", k23x, kNone, kNext | kSetsA | kThrows, kLong, kLong, kLong) \
  V(0x9f, RemLong, "rem-long", k23x, kNone, kNext | kSetsA | kThrows, kLong, kLong, kLong) \
  V(0xa0, AndLong, "and-long", k23x, kNone, kNext | kSetsA, kLong, kLong, kLong) \
  V(0xa1, OrLong, "or-long", k23x, kNone, kNext | kSetsA, kLong, kLong, kLong) \
  V(0xa2, XorLong, "xor-long", k23x, kNone, kNext | kSetsA, kLong, kLong, kLong) \
  V(0xa3, ShlLong, "shl-long", k23x, kNone, kNext | kSetsA, kLong, kLong, kInt) \
  V(0xa4, ShrLong, "shr-long", k23x, kNone, kNext | kSetsA, kLong, kLong, kInt) \
  V(0xa5, UshrLong, "ushr-long", k23x, kNone, kNext | kSetsA, kLong, kLong, kInt) \
  V(0xa6, AddFloat, "add-float", k23x, kNone, kNext | kSetsA, kFloat, kFloat, kFloat) \
  V(0xa7, SubFloat, "sub-float", k23x, kNone, kNext | kSetsA, kFloat, kFloat, kFloat) \
  V(0xa8, MulFloat, "mul-float", k23x, kNone, kNext | kSetsA, kFloat, kFloat, kFloat) \
  V(0xa9, DivFloat, "div-float", k23x, kNone, kNext | kSetsA, kFloat, kFloat, kFloat) \
  V(0xaa, RemFloat, "rem-float", k23x, kNone, kNext | kSetsA, kFloat, kFloat, kFloat) \
  V(0xab, AddDouble, "add-double", k23x, kNone, kNext | kSetsA, kDouble, kDouble, kDouble) \
  V(0xac, SubDouble, "sub-double", k23x, kNone, kNext | kSetsA, kDouble, kDouble, kDouble) \
  V(0xad, MulDouble, "mul-double", k23x, kNone, kNext | kSetsA, kDouble, kDouble, kDouble) \
  V(0xae, DivDouble, "div-double", k23x, kNone, kNext | kSetsA, kDouble, kDouble, kDouble) \
  V(0xaf, RemDouble, "rem-double", k23x, kNone, kNext | kSetsA, kDouble, kDouble, kDouble) \
  V(0xb0, AddInt2Addr, "add-int/2addr", k12x, kNone, kNext | kUpdatesA, kInt, kInt, kNone) \
  V(0xb1, SubInt2Addr, "sub-int/2addr", k12x, kNone, kNext | kUpdatesA, kInt, kInt, kNone) \
  V(0xb2, MulInt2Addr, "mul-int/2addr", k12x, kNone, kNext | kUpdatesA, kInt, kInt, kNone) \
  V(0xb3, DivInt2Addr, "div-int/2addr", k12x, kNone, kNext | kUpdatesA | kThrows, kInt, kInt, kNone) \
  V(0xb4, RemInt2Addr, "rem-int/2addr", k12x, kNone, kNext | kUpdatesA | kThrows, kInt, kInt, kNone) \
  V(0xb5, AndInt2Addr, "and-int/2addr", k12x, kNone, kNext | kUpdatesA, kInt, kInt, kNone) \
  V(0xb6, OrInt2Addr, "or-int/2addr", k12x, kNone, kNext | kUpdatesA, kInt, kInt, kNone) \
  V(0xb7, XorInt2Addr, "xor-int/2addr", k12x, kNone, kNext | kUpdatesA, kInt, kInt, kNone) \
  V(0xb8, ShlInt2Addr, "shl-int/2addr", k12x, kNone, kNext | kUpdatesA, kInt, kInt, kNone) \
  V(0xb9, ShrInt2Addr, "shr-int/2addr", k12x, kNone, kNext | kUpdatesA, kInt, kInt, kNone) \
  V(0xba, UshrInt2Addr, "ushr-int/2addr", k12x, kNone, kNext | kUpdatesA, kInt, kInt, kNone) \
  V(0xbb, AddLong2Addr, "add-long/2addr", k12x, kNone, kNext | kUpdatesA, kLong, kLong, kNone) \
  V(0xbc, SubLong2Addr, "sub-long/2addr", k12x, kNone, kNext | kUpdatesA, kLong, kLong, kNone) \
  V(0xbd, MulLong2Addr, "mul-long/2addr", k12x, kNone, kNext | kUpdatesA, kLong, kLong, kNone) \
  V(0xbe, DivLong2Addr, "div-long/2addr", k12x, kNone, kNext | kUpdatesA | kThrows, kLong, kLong, kNone) \
  V(0xbf, RemLong2Addr, "rem-long/2addr", k12x, kNone, kNext | kUpdatesA | kThrows, kLong, kLong, kNone) \
  V(0xc0, AndLong2Addr, "and-long/2addr", k12x, kNone, kNext | kUpdatesA, kLong, kLong, kNone) \
  V(0xc1, OrLong2Addr, "or-long/2addr", k12x, kNone, kNext | kUpdatesA, kLong, kLong, kNone) \
  V(0xc2, XorLong2Addr, "xor-long/2addr", k12x, kNone, kNext | kUpdatesA, kLong, kLong, kNone) \
  V(0xc3, ShlLong2Addr, "shl-long/2addr", k12x, kNone, kNext | kUpdatesA, kLong, kInt, kNone) \
  V(0xc4, ShrLong2Addr, "shr-long/2addr", k12x, kNone, kNext | kUpdatesA, kLong, kInt, kNone) \
  V(0xc5, UshrLong2Addr, "ushr-long/2addr", k12x, kNone, kNext | kUpdatesA, kLong, kInt, kNone) \
  V(0xc6, AddFloat2Addr, "add-float/2addr", k12x, kNone, kNext | kUpdatesA, kFloat, kFloat, kNone) \
  V(0xc7, SubFloat2Addr, "sub-float/2addr", k12x, kNone, kNext | kUpdatesA, kFloat, kFloat, kNone) \
  V(0xc8, MulFloat2Addr, "mul-float/2addr", k12x, kNone, kNext | kUpdatesA, kFloat, kFloat, kNone) \
  V(0xc9, DivFloat2Addr, "div-float/2addr", k12x, kNone, kNext | kUpdatesA, kFloat, kFloat, kNone) \
  V(0xca, RemFloat2Addr, "rem-float/2addr", k12x, kNone, kNext | kUpdatesA, kFloat, kFloat, kNone) \
  V(0xcb, AddDouble2Addr, "add-double/2addr", k12x, kNone, kNext | kUpdatesA, kDouble, kDouble, kNone) \
  V(0xcc, SubDouble2Addr, "sub-double/2addr", k12x, kNone, kNext | kUpdatesA, kDouble, kDouble, kNone) \
  V(0xcd, MulDouble2Addr, "mul-double/2addr", k12x, kNone, kNext | kUpdatesA, kDouble, kDouble, kNone) \
  V(0xce, DivDouble2Addr, "div-double/2addr", k12x, kNone, kNext | kUpdatesA, kDouble, kDouble, kNone) \
  V(0xcf, RemDouble2Addr, "rem-double/2addr", k12x, kNone, kNext | kUpdatesA, kDouble, kDouble, kNone) \
  V(0xd0, AddIntLit16, "add-int/lit16", k22s, kNone, kNext | kSetsA, kInt, kInt, kNone) \
  V(0xd1, RsubInt, "rsub-int", k22s, kNone, kNext | kSetsA, kInt, kInt, kNone) \
  V(0xd2, MulIntLit16, "mul-int/lit16", k22s, kNone, kNext | kSetsA, kInt, kInt, kNone) \
  V(0xd3, DivIntLit16, "div-int/lit16", k22s, kNone, kNext | kSetsA | kThrows, kInt, kInt, kNone) \
  V(0xd4, RemIntLit16, "rem-int/lit16", k22s, kNone, kNext | kSetsA | kThrows, kInt, kInt, kNone) \
  V(0xd5, AndIntLit16, "and-int/lit16", k22s, kNone, kNext | kSetsA, kInt, kInt, kNone) \
  V(0xd6, OrIntLit16, "or-int/lit16", k22s, kNone, kNext | kSetsA, kInt, kInt, kNone) \
  V(0xd7, XorIntLit16, "xor-int/lit16", k22s, kNone, kNext | kSetsA, kInt, kInt, kNone) \
  V(0xd8, AddIntLit8, "add-int/lit8", k22b, kNone, kNext | kSetsA, kInt, kInt, kNone) \
  V(0xd9, RsubIntLit8, "rsub-int/lit8", k22b, kNone, kNext | kSetsA, kInt, kInt, kNone) \
  V(0xda, MulIntLit8, "mul-int/lit8", k22b, kNone, kNext | kSetsA, kInt, kInt, kNone) \
  V(0xdb, DivIntLit8, "div-int/lit8", k22b, kNone, kNext | kSetsA | kThrows, kInt, kInt, kNone) \
  V(0xdc, RemIntLit8, "rem-int/lit8", k22b, kNone, kNext | kSetsA | kThrows, kInt, kInt, kNone) \
  V(0xdd, AndIntLit8, "and-int/lit8", k22b, kNone, kNext | kSetsA, kInt, kInt, kNone) \
  V(0xde, OrIntLit8, "or-int/lit8", k22b, kNone, kNext | kSetsA, kInt, kInt, kNone) \
  V(0xdf, XorIntLit8, "xor-int/lit8", k22b, kNone, kNext | kSetsA, kInt, kInt, kNone) \
  V(0xe0, ShlIntLit8, "shl-int/lit8", k22b, kNone, kNext | kSetsA, kInt, kInt, kNone) \
  V(0xe1, ShrIntLit8, "shr-int/lit8", k22b, kNone, kNext | kSetsA, kInt, kInt, kNone) \
  V(0xe2, UshrIntLit8, "ushr-int/lit8", k22b, kNone, kNext | kSetsA, kInt, kInt, kNone) \
  V(0xe3, UnusedE3, "unused-e3", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0xe4, UnusedE4, "unused-e4", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0xe5, UnusedE5, "unused-e5", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0xe6, UnusedE6, "unused-e6", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0xe7, UnusedE7, "unused-e7", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0xe8, UnusedE8, "unused-e8", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0xe9, UnusedE9, "unused-e9", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0xea, UnusedEA, "unused-ea", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0xeb, UnusedEB, "unused-eb", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0xec, UnusedEC, "unused-ec", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0xed, UnusedED, "unused-ed", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0xee, UnusedEE, "unused-ee", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0xef, UnusedEF, "unused-ef", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0xf0, UnusedF0, "unused-f0", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0xf1, UnusedF1, "unused-f1", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0xf2, UnusedF2, "unused-f2", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0xf3, UnusedF3, "unused-f3", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0xf4, UnusedF4, "unused-f4", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0xf5, UnusedF5, "unused-f5", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0xf6, UnusedF6, "unused-f6", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0xf7, UnusedF7, "unused-f7", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0xf8, UnusedF8, "unused-f8", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0xf9, UnusedF9, "unused-f9", k10x, kNone, kUnused, kNone, kNone, kNone) \
  V(0xfa, InvokePolymorphic, "invoke-polymorphic", k45cc, kMethodAndProto, kNext | kThrows | kInvokes, kNone, kNone, kNone) \
  V(0xfb, InvokePolymorphicRange, "invoke-polymorphic/range", k4rcc, kMethodAndProto, kNext | kThrows | kInvokes, kNone, kNone, kNone) \
  V(0xfc, InvokeCustom, "invoke-custom", k35c, kCallSite, kNext | kThrows | kInvokes, kNone, kNone, kNone) \
  V(0xfd, InvokeCustomRange, "invoke-custom/range", k3rc, kCallSite, kNext | kThrows | kInvokes, kNone, kNone, kNone) \
  V(0xfe, ConstMethodHandle, "const-method-handle", k21c, kMethodHandle, kNext | kSetsA | kThrows, kRef, kNone, kNone) \
  V(0xff, ConstMethodType, "const-method-type", k21c, kProto, kNext | kSetsA | kThrows, kRef, kNone, kNone)
// clang-format on

namespace morula {

enum class Opcode : uint8_t {
#define MORULA_OPCODE_ENUMERATOR(value, name, ...) k##name = (value),
  MORULA_OPCODES(MORULA_OPCODE_ENUMERATOR)
#undef MORULA_OPCODE_ENUMERATOR
};

// Named as in the DEX specification: code units, registers, and the kind of extra data.
// clang-format off
enum class Format : uint8_t {
  k10x, k12x, k11n, k11x, k10t,
  k20t, k22x, k21t, k21s, k21h, k21c, k23x, k22b, k22t, k22s, k22c,
  k30t, k32x, k31i, k31t, k31c, k35c, k3rc,
  k45cc, k4rcc,
  k51l,
};
// clang-format on

// The size of an instruction in 16-bit code units.
constexpr uint8_t SizeOf(Format format) {
  if (format <= Format::k10t) return 1;
  if (format <= Format::k22c) return 2;
  if (format <= Format::k3rc) return 3;
  return format == Format::k51l ? 5 : 4;
}

// The table that an instruction's index refers to.
enum class IndexKind : uint8_t {
  kNone,
  kString,
  kType,
  kField,
  kMethod,
  kMethodAndProto,
  kCallSite,
  kMethodHandle,
  kProto,
};

// What a register operand holds, as far as the opcode alone tells.
enum class Operand : uint8_t {
  kNone,
  kInt,  // Also boolean, byte, char and short.
  kFloat,
  kNarrow,    // An int or a float. A constant zero may also serve as null.
  kRef,       // A reference.
  kIntOrRef,  // Tests for equality take either.
  kLong,
  kDouble,
  kWide,  // A long or a double.
};

// Whether the operand takes a pair of registers.
constexpr bool IsWide(Operand operand) { return operand >= Operand::kLong; }

struct OpcodeInfo {
  static constexpr uint16_t kNext = 1 << 0;      // May go on to the next instruction.
  static constexpr uint16_t kBranches = 1 << 1;  // May jump by `Instruction::offset`.
  static constexpr uint16_t kSwitches = 1 << 2;
  static constexpr uint16_t kThrows = 1 << 3;
  static constexpr uint16_t kReturns = 1 << 4;
  static constexpr uint16_t kInvokes = 1 << 5;
  static constexpr uint16_t kSetsA = 1 << 6;     // Writes register A without reading it.
  static constexpr uint16_t kUpdatesA = 1 << 7;  // Reads register A, then writes it.
  static constexpr uint16_t kUnused = 1 << 8;

  constexpr bool CanContinue() const { return (flags & kNext) != 0; }
  constexpr bool IsBranch() const { return (flags & kBranches) != 0; }
  constexpr bool IsSwitch() const { return (flags & kSwitches) != 0; }
  constexpr bool CanThrow() const { return (flags & kThrows) != 0; }
  constexpr bool IsReturn() const { return (flags & kReturns) != 0; }
  constexpr bool IsInvoke() const { return (flags & kInvokes) != 0; }
  constexpr bool IsUnused() const { return (flags & kUnused) != 0; }
  constexpr bool WritesA() const { return (flags & (kSetsA | kUpdatesA)) != 0; }
  constexpr bool ReadsA() const { return a != Operand::kNone && (flags & kSetsA) == 0; }
  constexpr bool IsRange() const { return format == Format::k3rc || format == Format::k4rcc; }
  constexpr bool HasArguments() const { return format >= Format::k35c && format <= Format::k4rcc; }

  const char* mnemonic;
  Format format;
  IndexKind index_kind;
  uint16_t flags;
  uint8_t size;  // In code units.
  Operand a;
  Operand b;
  Operand c;
};

// A struct derived from OpcodeInfo only so that the table can name the flags without a prefix.
struct OpcodeTable : OpcodeInfo {
  static constexpr OpcodeInfo kRows[256] = {
#define MORULA_OPCODE_ROW(value, name, mnemonic, format, index, flags, a, b, c) \
  {mnemonic,   Format::format, IndexKind::index, flags, SizeOf(Format::format), \
   Operand::a, Operand::b,     Operand::c},
      MORULA_OPCODES(MORULA_OPCODE_ROW)
#undef MORULA_OPCODE_ROW
  };
};

constexpr const OpcodeInfo& InfoOf(Opcode opcode) {
  return OpcodeTable::kRows[static_cast<uint8_t>(opcode)];
}

}  // namespace morula
