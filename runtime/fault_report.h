// What a process says when it dies of a fault, as in a user's JNI library or a wild Unsafe access.
#pragma once

namespace morula {

// From now on such a signal prints the faulting thread's Java and native stacks, and then takes its
// usual course. A signal that already has a handler, as from an embedding program, keeps it.
void ReportFaults();

}  // namespace morula
