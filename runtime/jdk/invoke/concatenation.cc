// String concatenation. A site links to a derived method that carries its recipe, and one entry
// point serves them all: it turns each value into a run of characters, measures the whole, and
// copies every run once into an array of the right size.
#include <alloca.h>

#include <algorithm>
#include <charconv>
#include <cstring>
#include <limits>

#include "classlinker/class_linker.h"
#include "runtime/call.h"
#include "runtime/heap/allocation.h"
#include "runtime/heap/roots.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/invoke/direct_linking.h"
#include "runtime/jdk/members.h"
#include "runtime/jdk/strings.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

constexpr const char* kHelper = "Ljava/lang/StringConcatHelper;";
constexpr char16_t kArgumentTag = 1;
constexpr char16_t kConstantTag = 2;
constexpr uint16_t kMaxArgumentWords = 200;

struct Part {
  // kVoid for a fixed text.
  JavaType type = JavaType::kVoid;
  // Where the value is: a byte offset among the argument words, or within a record.
  uint32_t offset = 0;
  StringChars text{};
};

// It follows its Method, and its parts follow it.
struct Recipe {
  size_t part_count;

  std::span<Part> parts() { return {reinterpret_cast<Part*>(this + 1), part_count}; }
};

Recipe& RecipeOf(Method* method) { return *reinterpret_cast<Recipe*>(method + 1); }

// A part's characters. Runs lie on the stack, where they keep the strings that they point into
// alive.
struct Run {
  StringChars chars;
  alignas(char16_t) char digits[std::numeric_limits<int64_t>::digits10 + 2];

  void SetText(std::string_view text) {
    chars = {reinterpret_cast<const uint8_t*>(text.data()), static_cast<int32_t>(text.size()),
             true};
  }

  template <typename T>
  void SetNumber(T value) {
    SetText({digits, std::to_chars(digits, std::end(digits), value).ptr});
  }

  void SetChar(char16_t unit) {
    std::memcpy(digits, &unit, sizeof(unit));
    chars = {reinterpret_cast<const uint8_t*>(digits), 1, unit <= 0xff};
  }

  void SetString(Thread* self, Object* string) { chars = CharsOf(self, string); }
};

template <typename T>
T Load(const uint8_t* place) {
  T value;
  std::memcpy(&value, place, sizeof(T));
  return value;
}

MayThrow<> StringifyObject(Thread* self, Object* object, Run& run) {
  static constinit JdkMethod string_of{kHelper, "stringOf",
                                       "(Ljava/lang/Object;)Ljava/lang/String;"};
  if (!object) {
    run.SetText("null");
  } else if (object->klass == jdk_class::string(self)) {
    run.SetString(self, object);
  } else {
    run.SetString(self, TRY(Call<Object*>(self, string_of(self), object)));
  }
  return {};
}

// Subword values are read at their own size, which suits fields and little-endian words alike.
MayThrow<> Stringify(Thread* self, const Part& part, const uint8_t* values, Run& run) {
  static constinit JdkMethod float_text{"Ljava/lang/Float;", "toString", "(F)Ljava/lang/String;"};
  static constinit JdkMethod double_text{"Ljava/lang/Double;", "toString", "(D)Ljava/lang/String;"};
  const uint8_t* place = values + part.offset;
  switch (part.type) {
    case JavaType::kVoid:
      run.chars = part.text;
      break;
    case JavaType::kBoolean:
      run.SetText(*place != 0 ? "true" : "false");
      break;
    case JavaType::kChar:
      run.SetChar(Load<char16_t>(place));
      break;
    case JavaType::kByte:
      run.SetNumber<int32_t>(Load<int8_t>(place));
      break;
    case JavaType::kShort:
      run.SetNumber<int32_t>(Load<int16_t>(place));
      break;
    case JavaType::kInt:
      run.SetNumber(Load<int32_t>(place));
      break;
    case JavaType::kLong:
      run.SetNumber(Load<int64_t>(place));
      break;
    case JavaType::kFloat:
      run.SetString(self, TRY(Call<Object*>(self, float_text(self), Load<float>(place))));
      break;
    case JavaType::kDouble:
      run.SetString(self, TRY(Call<Object*>(self, double_text(self), Load<double>(place))));
      break;
    case JavaType::kReference:
      return StringifyObject(self, Ref::Decode(Load<uint32_t>(place)), run);
  }
  return {};
}

template <typename Unit>
void CopyRuns(std::span<const Run> runs, Unit* out) {
  for (const Run& run : runs) {
    const StringChars& chars = run.chars;
    // In a Latin-1 result every character fits a byte, wherever it comes from.
    out = chars.is_latin1
              ? std::copy_n(chars.bytes, chars.length, out)
              : std::copy_n(reinterpret_cast<const char16_t*>(chars.bytes), chars.length, out);
  }
}

MayThrow<Object*> Concatenate(Thread* self, Recipe& recipe, const uint8_t* values) {
  const std::span runs(static_cast<Run*>(alloca(recipe.part_count * sizeof(Run))),
                       recipe.part_count);
  int64_t length = 0;
  bool is_latin1 = true;
  for (size_t i = 0; i < runs.size(); ++i) {
    TRY(Stringify(self, recipe.parts()[i], values, runs[i]));
    length += runs[i].chars.length;
    is_latin1 &= runs[i].chars.is_latin1;
  }
  const int64_t size = is_latin1 ? length : 2 * length;
  if (size > std::numeric_limits<int32_t>::max()) {
    return ThrowNew(self, kOutOfMemoryError, "Overflow: String length out of range");
  }
  Array* bytes = TRY(AllocateArray(self, jdk_class::byte_array(self), static_cast<int32_t>(size)));
  if (is_latin1) {
    CopyRuns(runs, bytes->data<uint8_t>());
  } else {
    CopyRuns(runs, bytes->data<char16_t>());
  }
  return NewStringAround(self, bytes, is_latin1);
}

uint64_t ConcatenateArguments(Thread* self, Method* method, const uint32_t* args) {
  return ToBits(
      Concatenate(self, RecipeOf(method), reinterpret_cast<const uint8_t*>(args)).value());
}

uint64_t ConcatenateFields(Thread* self, Method* method, const uint32_t* args) {
  if (args[0] == 0) {
    static_cast<void>(ThrowNullPointer(self));
    return 0;
  }
  return ToBits(Concatenate(self, RecipeOf(method), Ref::Decode(args[0])->At<uint8_t>(0)).value());
}

class RecipeBuilder {
 public:
  RecipeBuilder(Thread* self, ClassLoader& owner) : self_(self), owner_(owner) {}

  MayThrow<> AddText(std::string_view text) {
    if (text.empty()) return {};
    Object* string = TRY(NewString(self_, text));
    KeepAlive(self_, owner_, string);
    parts_.push_back({.text = CharsOf(self_, string)});
    return {};
  }

  void AddValue(JavaType type, uint32_t offset) { parts_.push_back({type, offset}); }

  MayThrow<Method*> Derive(uint16_t arg_words, EntryPoint entry) const {
    static constinit JdkMethod model{kHelper, "simpleConcat",
                                     "(Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/String;"};
    ClassLinker& linker = *self_->runtime->linker;
    TRY(linker.EnsureInitialized(self_, model(self_)->declaring_class));
    Method* method =
        TRY(linker.DeriveMethod(self_, owner_, *model(self_), arg_words, JavaType::kReference,
                                entry, sizeof(Recipe) + parts_.size() * sizeof(Part)));
    RecipeOf(method).part_count = parts_.size();
    std::ranges::copy(parts_, RecipeOf(method).parts().begin());
    return method;
  }

 private:
  Thread* self_;
  ClassLoader& owner_;
  std::vector<Part> parts_;
};

// The texts before, between and after the arguments.
std::optional<std::vector<std::string>> ReadTexts(const DirectLinkRequest& request,
                                                  size_t argument_count) {
  const std::vector<BootstrapArgument>& constants = request.site.arguments;
  if (request.bootstrap == "makeConcat" && constants.empty()) {
    return std::vector<std::string>(argument_count + 1);
  }
  const auto is_string = [](const auto& each) {
    return each.kind == BootstrapArgument::Kind::kString;
  };
  if (request.bootstrap != "makeConcatWithConstants" || constants.empty() ||
      !std::ranges::all_of(constants, is_string)) {
    return std::nullopt;
  }
  std::vector<std::string> texts(1);
  size_t next_constant = 1;
  for (const char byte : constants.front().text) {
    if (byte == kArgumentTag) {
      texts.emplace_back();
    } else if (byte != kConstantTag) {
      texts.back() += byte;
    } else if (next_constant < constants.size()) {
      texts.back() += constants[next_constant++].text;
    } else {
      return std::nullopt;
    }
  }
  if (next_constant != constants.size() || texts.size() != argument_count + 1) return std::nullopt;
  return texts;
}

}  // namespace

DirectLink LinkConcatenation(Thread* self, const DirectLinkRequest& request) {
  const DexFile& dex = request.caller.dex();
  const std::string_view shorty = dex.Shorty(request.site.type);
  const auto texts = ReadTexts(request, shorty.size() - 1);
  const uint16_t words = CountArgumentWords(shorty);
  if (!texts || words > kMaxArgumentWords ||
      dex.Descriptor(dex.ReturnType(request.site.type)) != "Ljava/lang/String;") {
    return std::nullopt;
  }
  RecipeBuilder recipe(self, *request.caller.loader);
  TRY(recipe.AddText(texts->front()));
  for (size_t i = 1; i < shorty.size(); ++i) {
    recipe.AddValue(JavaTypeOf(shorty[i]),
                    CountArgumentWords(shorty.substr(0, i)) * sizeof(uint32_t));
    TRY(recipe.AddText((*texts)[i]));
  }
  return LinkedCall{TRY(recipe.Derive(words, ConcatenateArguments))};
}

MayThrow<Method*> DeriveFieldConcatenation(Thread* self, ClassLoader& owner,
                                           const std::vector<std::string>& texts,
                                           const std::vector<Field*>& fields) {
  RecipeBuilder recipe(self, owner);
  TRY(recipe.AddText(texts.front()));
  for (size_t i = 0; i < fields.size(); ++i) {
    recipe.AddValue(fields[i]->type, fields[i]->offset);
    TRY(recipe.AddText(texts[i + 1]));
  }
  return recipe.Derive(1, ConcatenateFields);
}

}  // namespace morula
