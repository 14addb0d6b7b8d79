// The process's supply of file descriptors.
#pragma once

#include <functional>

namespace morula {

struct JavaOptions;

// Raises the soft limit to the hard one, as HotSpot does unless it is given -XX:-MaxFDLimit.
void RaiseDescriptorLimit(const JavaOptions& options);
// For a launch that has asked for its limit: RaiseDescriptorLimit then does nothing.
void PinDescriptorLimit();
bool IsDescriptorLimitPinned();

// Runs `work` on a thread that has an empty table of descriptors, so that it can map files when the
// program has used up its own. It does nothing if the kernel cannot make such a thread.
void WithSpareDescriptors(const std::function<void()>& work);

}  // namespace morula
