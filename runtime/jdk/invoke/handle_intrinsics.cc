#include "runtime/jdk/invoke/handle_intrinsics.h"

#include <array>
#include <atomic>

#include "classlinker/class_linker.h"
#include "dexfmt/descriptors.h"
#include "runtime/call.h"
#include "runtime/jdk/exceptions.h"
#include "runtime/jdk/invoke/link_table.h"
#include "runtime/jdk/invoke/member_names.h"
#include "runtime/jdk/members.h"
#include "runtime/runtime.h"

namespace morula {
namespace {

// Known before the first method is derived, so that a call need not test for them.
std::atomic<uint32_t> form_offset;
std::atomic<uint32_t> entry_offset;
std::atomic<uint32_t> resolved_offset;

void FindOffsets(Thread* self) {
  static constinit JdkField form{"Ljava/lang/invoke/MethodHandle;", "form"};
  static constinit JdkField entry{"Ljava/lang/invoke/LambdaForm;", "vmentry"};
  static constinit JdkField resolved{"Ljava/lang/invoke/MemberName;", "method"};
  form_offset = form.Offset(self);
  entry_offset = entry.Offset(self);
  resolved_offset = resolved.Offset(self);
}

Method* TrailingTarget(const Method* intrinsic, const uint32_t* args) {
  return PeekMemberTarget(Ref::Decode(args[intrinsic->arg_words - 1]));
}

uint64_t CallStatic(Thread* self, Method* target, const uint32_t* args) {
  if (!target->declaring_class->IsInitialized()) [[unlikely]]
    return CallWithWords(self, target, args).value();
  return target->entry()(self, target, args);
}

uint64_t InvokeBasic(Thread* self, Method*, const uint32_t* args) {
  return CallStatic(self, PeekHandleEntry(Ref::Decode(args[0])), args);
}

uint64_t LinkToStatic(Thread* self, Method* intrinsic, const uint32_t* args) {
  return CallStatic(self, TrailingTarget(intrinsic, args), args);
}

uint64_t LinkToSpecial(Thread* self, Method* intrinsic, const uint32_t* args) {
  Method* target = TrailingTarget(intrinsic, args);
  if (args[0] == 0) [[unlikely]] {
    static_cast<void>(ThrowNullPointer(self));
    return 0;
  }
  return target->entry()(self, target, args);
}

uint64_t LinkToSelected(Thread* self, Method* intrinsic, const uint32_t* args) {
  Method* target =
      SelectTarget(self, TrailingTarget(intrinsic, args), Ref::Decode(args[0])).value();
  return target ? target->entry()(self, target, args) : 0;
}

struct Intrinsic {
  std::string_view name;
  EntryPoint entry;
};

// In the order of HandleIntrinsic.
constexpr std::array<Intrinsic, 5> kIntrinsics = {{
    {"invokeBasic", InvokeBasic},
    {"linkToStatic", LinkToStatic},
    {"linkToSpecial", LinkToSpecial},
    {"linkToVirtual", LinkToSelected},
    {"linkToInterface", LinkToSelected},
}};

}  // namespace

std::optional<HandleIntrinsic> HandleIntrinsicOf(const Method& method) {
  if (method.declaring_class->descriptor() != "Ljava/lang/invoke/MethodHandle;")
    return std::nullopt;
  for (size_t i = 0; i < kIntrinsics.size(); ++i) {
    if (kIntrinsics[i].name == method.name()) return static_cast<HandleIntrinsic>(i);
  }
  return std::nullopt;
}

MayThrow<Method*> DeriveHandleIntrinsic(Thread* self, const Method& model,
                                        std::string_view shorty) {
  const uint32_t arg_words = CountArgumentWords(shorty) + (model.IsStatic() ? 0 : 1);
  const JavaType return_type = JavaTypeOf(shorty.front());
  const auto which = static_cast<uint32_t>(HandleIntrinsicOf(model).value_or(HandleIntrinsic{}));
  const LinkTable::Key key{model.declaring_class, LinkTable::Kind::kHandleIntrinsic,
                           which << 24 | static_cast<uint32_t>(return_type) << 16 | arg_words};
  LinkTable& table = self->runtime->linkage->table();
  if (const std::optional<LinkTable::Entry> known = table.Find(key)) return known->call.target;
  FindOffsets(self);
  Method* derived =
      TRY(self->runtime->linker->DeriveMethod(self, *model.declaring_class->loader, model,
                                              arg_words, return_type, kIntrinsics[which].entry));
  return table.Publish(self, key, {{derived}}).call.target;
}

Method* PeekHandleEntry(Object* method_handle) {
  Object* form = method_handle->GetRef(form_offset.load(std::memory_order_relaxed));
  return PeekMemberTarget(form->GetRef(entry_offset.load(std::memory_order_relaxed)));
}

Method* PeekMemberTarget(Object* member_name) {
  return ResolvedMember<Method>(
      member_name->GetRef(resolved_offset.load(std::memory_order_relaxed)));
}

}  // namespace morula
