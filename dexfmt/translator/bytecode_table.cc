// Builds the table of JVM opcodes. They come in regular runs, and are added in numerical order.
#include "dexfmt/translator/bytecode_table.h"

#include <array>
#include <bit>

namespace morula::translator {
namespace {

using enum Action;
using I = Immediates;

// The order of types within most runs.
constexpr std::string_view kTypes = "IJFDLBCS";
constexpr std::string_view kPairs[] = {"II", "JJ", "FF", "DD"};
constexpr Opcode kAdds[] = {Opcode::kAddInt, Opcode::kAddLong, Opcode::kAddFloat,
                            Opcode::kAddDouble};

std::string_view Type(int i) { return kTypes.substr(i, 1); }

class Table {
 public:
  Table() {
    AddConstants();
    AddAccesses(kLoad);
    AddAccesses(kStore);
    AddShuffles();
    AddArithmetic();
    AddConversions();
    AddBranches();
    AddReferences();
  }

  const BytecodeInfo& operator[](uint8_t opcode) const { return rows_[opcode]; }

 private:
  BytecodeInfo& Add(Action action, I immediates, std::string_view inputs = "",
                    std::string_view result = "V", Opcode opcode = Opcode::kNop) {
    return rows_[size_++] = {action, immediates, inputs, ValueKind::OfDescriptor(result), opcode};
  }
  void AddConstant(std::string_view type, int64_t bits) {
    Add(kConstant, I::kNone, "", type).operand = bits;
  }

  // nop to ldc2_w.
  void AddConstants() {
    Add(kNop, I::kNone);
    Add(kConstant, I::kNone).result = {ValueKind::kNull};
    for (int i = -1; i <= 5; ++i) AddConstant("I", i);
    for (int i : {0, 1}) AddConstant("J", i);
    for (float f : {0.0F, 1.0F, 2.0F}) AddConstant("F", std::bit_cast<int32_t>(f));
    for (double d : {0.0, 1.0}) AddConstant("D", std::bit_cast<int64_t>(d));
    for (I immediates : {I::kByte, I::kShort}) Add(kConstant, immediates, "", "I");
    for (I immediates : {I::kShortConstant, I::kConstant, I::kWideConstant}) {
      Add(kConstant, immediates);
    }
  }

  // iload to saload, or istore to sastore. The `inputs` of a load name the local's type.
  void AddAccesses(Action action) {
    constexpr std::string_view kStores[] = {"LII", "LIJ", "LIF", "LID", "LIL", "LIB", "LIC", "LIS"};
    for (int type = 0; type < 5; ++type) Add(action, I::kLocal, Type(type));
    for (int i = 0; i < 20; ++i) Add(action, I::kNone, Type(i / 4)).slot = i % 4;
    for (int type = 0; type < 8; ++type) {
      if (action == kLoad) {
        Add(kCompute, I::kNone, "LI", Type(type), AccessOpcode(Opcode::kAget, kTypes[type]));
      } else {
        Add(kPut, I::kNone, kStores[type], "V", AccessOpcode(Opcode::kAput, kTypes[type]));
      }
    }
  }

  // pop to swap.
  void AddShuffles() {
    for (int words : {1, 2}) Add(kPop, I::kNone).operand = words;
    for (int i = 0; i < 6; ++i) {
      BytecodeInfo& row = Add(kDuplicate, I::kNone);
      row.operand = 1 + i / 3;
      row.slot = i % 3;
    }
    BytecodeInfo& swap = Add(kSwap, I::kNone);
    swap.operand = swap.slot = 1;
  }

  void AddBinary(int type, std::string_view inputs, Opcode for_ints) {
    Add(type == 0 ? kArithmetic : kCompute, I::kNone, inputs, Type(type),
        Offset(kAdds[type], Steps(Opcode::kAddInt, for_ints)));
  }

  // iadd to iinc.
  void AddArithmetic() {
    for (int i = 0; i < 20; ++i) AddBinary(i % 4, kPairs[i % 4], Offset(Opcode::kAddInt, i / 4));
    int type = 0;
    for (Opcode neg : {Opcode::kNegInt, Opcode::kNegLong, Opcode::kNegFloat, Opcode::kNegDouble}) {
      Add(kCompute, I::kNone, Type(type), Type(type), neg);
      ++type;
    }
    for (int i = 0; i < 6; ++i)
      AddBinary(i % 2, i % 2 ? "JI" : "II", Offset(Opcode::kShlInt, i / 2));
    for (int i = 0; i < 6; ++i) AddBinary(i % 2, kPairs[i % 2], Offset(Opcode::kAndInt, i / 2));
    Add(kIncrement, I::kLocalAndIncrement, "I");
  }

  // i2l to dcmpg.
  void AddConversions() {
    constexpr std::string_view kFrom = "IIIJJJFFFDDDIII";
    constexpr std::string_view kTo = "JFDIFDIJDIJFBCS";
    for (int i = 0; i < 15; ++i) {
      Add(kCompute, I::kNone, kFrom.substr(i, 1), kTo.substr(i, 1), Offset(Opcode::kIntToLong, i));
    }
    Add(kCompute, I::kNone, "JJ", "B", Opcode::kCmpLong);
    for (int i = 0; i < 4; ++i) {
      Add(kCompute, I::kNone, kPairs[2 + i / 2], "B", Offset(Opcode::kCmplFloat, i));
    }
  }

  // ifeq to return.
  void AddBranches() {
    for (int i = 0; i < 6; ++i) Add(kIf, I::kBranch, "I", "V", Offset(Opcode::kIfEqz, i));
    for (int i = 0; i < 6; ++i) Add(kIf, I::kBranch, "II", "V", Offset(Opcode::kIfEq, i));
    for (int i = 0; i < 2; ++i) Add(kIf, I::kBranch, "LL", "V", Offset(Opcode::kIfEq, i));
    Add(kGoto, I::kBranch);
    Add(kJsr, I::kBranch);
    Add(kRet, I::kLocal);
    Add(kSwitch, I::kTableSwitch, "I", "V", Opcode::kPackedSwitch);
    Add(kSwitch, I::kLookupSwitch, "I", "V", Opcode::kSparseSwitch);
    int type = 0;
    for (Opcode opcode : {Opcode::kReturn, Opcode::kReturnWide, Opcode::kReturn,
                          Opcode::kReturnWide, Opcode::kReturnObject}) {
      Add(kReturn, I::kNone, Type(type++), "V", opcode);
    }
    Add(kReturn, I::kNone, "", "V", Opcode::kReturnVoid);
  }

  // getstatic to jsr_w.
  void AddReferences() {
    Add(kCompute, I::kField, "", "V", Opcode::kSget);
    Add(kPut, I::kField, "", "V", Opcode::kSput);
    Add(kCompute, I::kField, "", "V", Opcode::kIget);
    Add(kPut, I::kField, "", "V", Opcode::kIput);
    for (Opcode opcode : {Opcode::kInvokeVirtual, Opcode::kInvokeSuper, Opcode::kInvokeStatic}) {
      Add(kInvoke, I::kMethod, "", "V", opcode);
    }
    Add(kInvoke, I::kInterfaceMethod, "", "V", Opcode::kInvokeInterface);
    Add(kInvoke, I::kCallSite, "", "V", Opcode::kInvokeCustom);
    Add(kCompute, I::kClass, "", "L", Opcode::kNewInstance);
    Add(kCompute, I::kElementCode, "I", "L", Opcode::kNewArray);
    Add(kCompute, I::kElementClass, "I", "L", Opcode::kNewArray);
    Add(kCompute, I::kNone, "L", "I", Opcode::kArrayLength);
    Add(kThrow, I::kNone, "L", "V", Opcode::kThrow);
    Add(kCheckCast, I::kClass, "L", "L", Opcode::kCheckCast);
    Add(kCompute, I::kClass, "L", "Z", Opcode::kInstanceOf);
    Add(kCompute, I::kNone, "L", "V", Opcode::kMonitorEnter);
    Add(kCompute, I::kNone, "L", "V", Opcode::kMonitorExit);
    Add(kNop, I::kWide);
    Add(kMultiNewArray, I::kClassAndDimensions, "", "L", Opcode::kNewArray);
    for (int i = 0; i < 2; ++i) Add(kIf, I::kBranch, "L", "V", Offset(Opcode::kIfEqz, i));
    Add(kGoto, I::kFarBranch);
    Add(kJsr, I::kFarBranch);
  }

  std::array<BytecodeInfo, 256> rows_;
  size_t size_ = 0;
};

}  // namespace

const BytecodeInfo& InfoOfBytecode(uint8_t jvm_opcode) {
  static const Table kTable;
  return kTable[jvm_opcode];
}

Opcode AccessOpcode(Opcode plain, char letter) {
  constexpr std::string_view kLetters = "IFJDL[ZBCS";
  constexpr int kSteps[] = {0, 0, 1, 1, 2, 2, 3, 4, 5, 6};
  return Offset(plain, kSteps[kLetters.find(letter)]);
}

}  // namespace morula::translator
