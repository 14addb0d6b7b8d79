// How a DEX file carries the parts of a class file that are not code or members.
//
// Android's system annotations (visibility 2) say most of it. The rest travels in system
// annotations of our own, which other tools ignore, and in the conventions below. Each of ours is
// optional: DEX from other tools has none, and then the DEX order is the declared order.
//
// Names. Class, field and method names stay as the class file has them, even where DEX forbids a
// character that the JVM allows.
//
// Flags. A class definition has the class file's own access flags, less ACC_SUPER. The flags that
// Class.getModifiers reports for a nested class are in InnerClass.accessFlags.
//
// Annotations. Those visible at run time, the JDK's internal ones included, have visibility 1.
// Invisible ones are dropped.
//
// Dynamic constants. `ldc` of a CONSTANT_Dynamic of type T becomes an invoke-custom without
// arguments, and a move-result. Its call site is
//     bootstrap method handle, name, method type ()T, VALUE_NULL, bootstrap arguments...
// The VALUE_NULL, which no class file can express, is the marker and not an argument. Every use of
// one constant-pool entry has the same call-site id, so the runtime resolves it once. Among the
// bootstrap arguments of any call site, a VALUE_CHAR stands for a dynamic constant, and holds its
// call-site id. A constant may refer to itself this way, as it may in a class file.
//
// Local variables. A method's debug information opens with DBG_END_LOCAL for the register of its
// first local variable that is no parameter. With R registers, N words of parameters and that
// register F, JVM slot s is register R - N + s if s < N, and register F + s - N otherwise.
// Registers below F hold the operand stack and temporaries. Without the mark, F is R - N.
// If the mark comes twice, the parameters have been moved, and every slot s is register F + s.
#pragma once

#include <string_view>

namespace morula::annotation {

// On a class. value: an annotation of the class's own type, with an element for each default.
inline constexpr std::string_view kAnnotationDefault = "Ldalvik/annotation/AnnotationDefault;";
// On a member class, or a local one outside any method. value: a type.
inline constexpr std::string_view kEnclosingClass = "Ldalvik/annotation/EnclosingClass;";
// On a class declared in a method or constructor. value: a method.
inline constexpr std::string_view kEnclosingMethod = "Ldalvik/annotation/EnclosingMethod;";
// On a nested class. name: a string, or null if anonymous; accessFlags: an int.
inline constexpr std::string_view kInnerClass = "Ldalvik/annotation/InnerClass;";
// On a class. value: types, in the class file's order.
inline constexpr std::string_view kMemberClasses = "Ldalvik/annotation/MemberClasses;";
// On a method. names: strings or nulls; accessFlags: ints.
inline constexpr std::string_view kMethodParameters = "Ldalvik/annotation/MethodParameters;";
// On a class. host: a type.
inline constexpr std::string_view kNestHost = "Ldalvik/annotation/NestHost;";
// On a class. classes: types.
inline constexpr std::string_view kNestMembers = "Ldalvik/annotation/NestMembers;";
// On a sealed class. value: types.
inline constexpr std::string_view kPermittedSubclasses = "Ldalvik/annotation/PermittedSubclasses;";
// On a record. Arrays with an entry a component: componentNames (strings), componentTypes (types),
// and optionally componentSignatures (Signature annotations or nulls), componentAnnotations (arrays
// of annotations) and componentAnnotationVisibilities (arrays of bytes).
inline constexpr std::string_view kRecord = "Ldalvik/annotation/Record;";
// On a class, field or method. value: strings, to be joined.
inline constexpr std::string_view kSignature = "Ldalvik/annotation/Signature;";
// On a method. value: types.
inline constexpr std::string_view kThrows = "Ldalvik/annotation/Throws;";

// On a class whose members were not declared in DEX order. fields, methods: ints, each array absent
// if the orders agree. Entry i is the position in the class data of the i-th member declared,
// counting static fields before instance fields, and direct methods before virtual methods.
inline constexpr std::string_view kMemberOrder = "Lmorula/annotation/MemberOrder;";

// In a set whose visible annotations, or their elements, were not declared in DEX order.
// value: ints, a run of permutations. Whenever a depth-first walk in declared order comes to a list
// of n things (first the set's visible annotations, then the elements of each annotation that it
// meets, nested ones included), the next n ints give the DEX position of each in declared order.
inline constexpr std::string_view kAnnotationOrder = "Lmorula/annotation/AnnotationOrder;";

// On a class, field or method: its RuntimeVisibleTypeAnnotations. value: annotations; targets: for
// each, an array of bytes with its target_type, target_info and type_path as in the class file.
inline constexpr std::string_view kTypeAnnotations = "Lmorula/annotation/TypeAnnotations;";

// On a record. value: for each component, a TypeAnnotations annotation or null.
inline constexpr std::string_view kComponentTypeAnnotations =
    "Lmorula/annotation/ComponentTypeAnnotations;";

// On a local class with a name, or an anonymous one, that is declared in an initialiser. Its
// EnclosingClass would otherwise make it a member. No elements.
inline constexpr std::string_view kLocalClass = "Lmorula/annotation/LocalClass;";

}  // namespace morula::annotation
