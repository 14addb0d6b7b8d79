// Translates JVM class files (versions 45 to 61) to DEX.
//
// The output is standard DEX. dexfmt/extension_annotations.h describes how it carries what DEX has
// no words for. Beyond that, whoever runs it can rely on, or must allow, the following:
//
//  - A synchronized method with code has the declared-synchronized flag, and locks and unlocks by
//    its own monitor-enter, monitor-exit and catch-all handler. Only native ones keep flag 0x20.
//  - invokespecial becomes invoke-direct for constructors and for any method that the class itself
//    declares, private or not, and invoke-super otherwise.
//  - invoke-virtual and invoke-interface may name a private method, of the class or a nestmate.
//  - Each invokedynamic instruction has a call-site id of its own.
//  - multianewarray becomes loops of new-array, and each jsr gets a copy of its subroutine.
//  - Any int may be stored to a byte, char or short field or element, which truncates it. An int
//    stored to or returned as a boolean has been masked to one bit already, and one returned as a
//    byte, char or short has been narrowed.
//  - Code has been checked for stack depth and for the kind (int, float, long, double, reference)
//    of each operand, but not for the classes of references, nor for uninitialised objects.
//  - Static values hold ConstantValue attributes. Earlier fields without one hold zero or null.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "dexfmt/classfile/class_error.h"

namespace morula {

struct TranslatedClass {
  std::string descriptor;    // As the class file has it: "Ljava/lang/String;".
  std::vector<uint8_t> dex;  // A DEX file whose only class definition is this class.
};

// Translates one class on the calling thread. Messages call it `name` ("java/lang/String") until
// its own name has been read.
ClassResult<TranslatedClass> TranslateClass(std::span<const uint8_t> class_file,
                                            std::string_view name = "<Unknown>");

struct ClassFileInput {
  std::string name;  // For messages.
  std::span<const uint8_t> bytes;
};

struct TranslationFailure {
  size_t input = 0;  // An index into the inputs.
  ClassError error;
};

struct TranslatedClasses {
  // classes.dex, classes2.dex and so on; empty if no class was translated.
  std::vector<std::vector<uint8_t>> dex_files;
  std::vector<TranslationFailure> failures;  // In the order of the inputs.
};

// Told now and then, on the calling thread, how many of the inputs have been taken up.
using TranslationProgress = std::function<void(size_t done, size_t total)>;

// Translates many classes on up to `max_threads` threads (0: one a processor), all of which have
// ended on return. Of two inputs that define the same class, the first is kept. Module descriptors
// are left out, and are no failure. The output depends on the inputs alone.
TranslatedClasses TranslateClasses(std::span<const ClassFileInput> inputs, unsigned max_threads = 0,
                                   const TranslationProgress& progress = {});

// The version of the conventions above. The exact bytes may differ between builds, so the cache is
// keyed by a hash of the translator's code instead.
inline constexpr uint32_t kTranslatorVersion = 1;

}  // namespace morula
