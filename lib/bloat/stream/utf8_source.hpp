#pragma once

#include <algorithm>

#include "bloat/base/text.hpp"
#include "bloat/stream/input.hpp"

namespace bloat {

/// A Source of UTF-8, from text in any encoding that TextDecoder knows.
class Utf8Source {
 public:
  explicit Utf8Source(Input& encoded) : encoded_(&encoded) {}

  Result<std::size_t> operator()(MutableBytes room) {
    constexpr std::size_t piece_size = 16'384;
    while (text_.empty() && !ended_) {
      ended_ = !encoded_->has(1);
      if (const auto& failure = encoded_->failure()) return *failure;
      const Bytes piece = encoded_->take(std::min(encoded_->window().size(), piece_size));
      if (const auto fed = decoder_.feed(piece, ended_, text_); !fed) return fed.error();
    }
    const std::size_t size = text_.copy(reinterpret_cast<char*>(room.data()), room.size());
    text_.erase(0, size);
    return size;
  }

 private:
  Input* encoded_;
  TextDecoder decoder_;
  std::string text_;
  bool ended_ = false;
};

}  // namespace bloat
