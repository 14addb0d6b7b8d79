// The pages that launches touch. Children have one address layout, so a sampled child can note its
// pages as it exits, and later ones can take those faults in bulk while they wait in the pool.
//
// The plan lies in memory that the zygote's children share without a lock. That is safe because it
// is only advice: populating or reading a page never changes what it holds.
#pragma once

#include <cstddef>
#include <cstdint>

namespace morula {

class PagePlan {
 public:
  // `trusts_one_sample` suits a zygote that has only one program.
  explicit PagePlan(bool trusts_one_sample);

  // In a child that has not followed the plan. The plan becomes what it has in common with the
  // sample before it.
  void Record() const;
  // Both stop early if a connection is waiting on `listener`, and no other child waits for one.
  // Copies and maps the pages in bulk, which costs less than their faults would.
  void Populate(int listener) const;
  // Where a hypervisor shadows page tables, a page's first use faults even when it is mapped. This
  // uses each page that a launch might, unless launches are coming too fast for that.
  void TouchWhenIdle(int listener) const;
  // They bracket a child's wait for a connection.
  void BeginWait() const;
  void EndWait() const;
  // For a child that becomes another user's. It must not use the plan afterwards.
  void Unmap() const;

 private:
  struct Shared;

  bool IsWanted(int listener) const;

  // Null if there is no memory for it.
  Shared* shared_ = nullptr;
  const bool trusts_one_sample_;
};

}  // namespace morula
