// The few kinds of values that frames are made of, in whichever of the three syntaxes.
#pragma once

#include "bloat/codec/compact/dictionary.hpp"
#include "bloat/codec/types.hpp"
#include "bloat/hessian/writer.hpp"
#include "bloat/jsonb/reader.hpp"
#include "bloat/jsonb/writer.hpp"

namespace bloat::compact {

class ItemWriter {
 public:
  /// Forgets what was written.
  void start(Framing framing);
  [[nodiscard]] Bytes written() const { return out_.octets(); }

  void key(std::string_view name);
  void number(std::uint32_t value);
  void flag(bool value);
  void text(std::string_view value);
  void octets(Bytes value);
  void begin_map();
  void begin_list();
  void close();

 private:
  Output out_;
  hessian::Writer hessian_{out_};
  jsonb::Writer json_b_{out_, jsonb::Dialect::json_b};
  jsonb::Writer json_c_{out_, jsonb::Dialect::json_c, &dictionary()};
  jsonb::Writer* json_ = nullptr;  // One of those two, unless the framing is Hessian.
};

struct Item {
  enum class Kind : std::uint8_t { number, flag, text, octets, map, list, close, other, error };

  Kind kind = Kind::other;
  std::uint64_t number = 0;  ///< Of a number or a flag.
  Bytes octets = {};         ///< Of text, which a key is too, or octets. Until the next item.
};

class ItemReader {
 public:
  ItemReader();

  void start(Bytes frame, Framing framing);
  /// Fills in `item` in place, since copying a returned Item would stall on its recent stores.
  void next(Item& item);

  /// After an Item::Kind::error.
  [[nodiscard]] const Error& error() const;
  [[nodiscard]] bool truncated() const;
  /// An error at the place of the last item.
  [[nodiscard]] Error error_here(std::string cause) const;

 private:
  hessian::Reader hessian_;
  jsonb::Reader json_;
  bool is_hessian_ = false;
};

}  // namespace bloat::compact
