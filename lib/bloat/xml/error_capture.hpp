#pragma once

#include <libxml/globals.h>

#include <functional>

namespace bloat::xml {

/// Redirects the errors that libxml2 would print on this thread, until it is destroyed.
class ErrorCapture {
 public:
  explicit ErrorCapture(std::function<void(const xmlError&)> handler)
      : handler_(std::move(handler)) {
    xmlSetStructuredErrorFunc(
        this, [](void* self, auto* error) { static_cast<ErrorCapture*>(self)->handler_(*error); });
  }
  ErrorCapture(const ErrorCapture&) = delete;
  ErrorCapture& operator=(const ErrorCapture&) = delete;
  ~ErrorCapture() { xmlSetStructuredErrorFunc(other_context_, other_handler_); }

 private:
  std::function<void(const xmlError&)> handler_;
  void* other_context_ = xmlStructuredErrorContext;
  xmlStructuredErrorFunc other_handler_ = xmlStructuredError;
};

}  // namespace bloat::xml
