#pragma once

#include <map>

#include "bloat/hessian/reader.hpp"
#include "bloat/stream/output.hpp"

namespace bloat::hessian {

/// Names a class that was given to Writer::define(). It is valid only for that Writer.
enum class ClassId : std::size_t {};

/// Writes a stream of Hessian 2.0 values, each in its shortest form. The caller gives each
/// container as many values as it announced. Only new classes and types allocate.
class Writer {
 public:
  explicit Writer(Output& output) : out_(output) {}

  /// Starts another stream, and keeps the buffers. Each ClassId stays valid.
  void reset();

  void null() { out_.put('N'); }
  void boolean(bool value) { out_.put(value ? 'T' : 'F'); }
  void int32(std::int32_t value);
  void int64(std::int64_t value);
  void real(double value);
  /// The milliseconds count from 1970 in UTC.
  void date(std::int64_t milliseconds);
  /// UTF-8, in which a lone surrogate may stand. Anything else fails the Output.
  void string(std::string_view text);
  void binary(Bytes octets);

  // Each begin returns the number by which reference() can name that container.
  using Type = std::optional<std::string_view>;
  std::int64_t begin_list(std::optional<std::size_t> length = {}, Type type = {});
  std::int64_t begin_map(Type type = {});
  std::int64_t begin_object(ClassId id);
  /// Ends the innermost list, map or object.
  void close();
  void reference(std::int64_t container);

  /// Equal classes get the same id. The definition is written before the first object.
  ClassId define(const Class& described);

 private:
  struct KnownClass {
    const Class* described = nullptr;
    std::optional<std::int32_t> index = {};  // In the stream, once it is written there.
  };

  std::int64_t opened(bool terminated);
  void write_count(std::uint64_t count);
  void write_type(std::string_view type);
  void write_definition(const Class& described);
  void write_string_head(std::size_t units, bool last);
  void write_chunked_string(std::string_view text);

  Output& out_;
  std::vector<std::uint8_t> terminated_;  // For each open container: whether it needs a Z.
  std::int64_t containers_ = 0;
  std::map<std::string, std::int32_t, std::less<>> types_;
  std::map<Class, ClassId> class_ids_;
  std::vector<KnownClass> classes_;
  std::int32_t written_classes_ = 0;
};

}  // namespace bloat::hessian
