#include "bloat/simd/kernel.hpp"

#include <cstdlib>

#include "bloat/base/text.hpp"
#include "bloat/simd/kernels.hpp"

namespace bloat::simd {

std::span<const Kernel> available_kernels() {
  static const std::vector<Kernel> available = [] {
    std::vector<Kernel> kernels = highway_kernels();
    kernels.push_back({"plain", plain::encode, plain::decode, plain::sum});
    if (const auto vbmi = vbmi_kernel(kernels.front())) kernels.insert(kernels.begin(), *vbmi);
    return kernels;
  }();
  return available;
}

Result<Kernel> requested_kernel() {
  const char* const request = std::getenv("BLOAT_KERNEL");
  if (request == nullptr || *request == '\0') return available_kernels().front();
  std::string names;
  for (const Kernel& kernel : available_kernels()) {
    if (equals_ignoring_case(kernel.name, request)) return kernel;
    names.append(names.empty() ? "" : ", ").append(kernel.name);
  }
  return Error{"BLOAT_KERNEL is \"" + printable(request) + "\", but this CPU has only " + names};
}

const Kernel& active_kernel() {
  static const Kernel active = [] {
    const Result<Kernel> requested = requested_kernel();
    return requested ? *requested : available_kernels().front();
  }();
  return active;
}

}  // namespace bloat::simd
