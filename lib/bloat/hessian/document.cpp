#include "bloat/hessian/document.hpp"

#include "bloat/hessian/writer.hpp"

namespace bloat::hessian {
namespace {

class DocumentBuilder {
 public:
  void add(const Token& token) {
    if (token.kind == Kind::close) return open_.pop_back();
    Value value = to_value(token);
    (open_.empty() ? document_.values : document_[open_.back()].items).push_back(std::move(value));
    if (token.kind == Kind::list || token.kind == Kind::map || token.kind == Kind::object) {
      open_.push_back(ContainerId{document_.containers.size() - 1});
    }
  }

  Document finish() { return std::move(document_); }

 private:
  Value to_value(const Token& token) {
    switch (token.kind) {
      case Kind::boolean: return token.number != 0;
      case Kind::int32: return static_cast<std::int32_t>(token.number);
      case Kind::int64: return token.number;
      case Kind::real: return token.real;
      case Kind::date: return Date{token.number};
      case Kind::string: return std::string(token.text);
      case Kind::binary: return Buffer(token.octets.begin(), token.octets.end());
      case Kind::list:
      case Kind::map:
        return document_.add({.kind = token.kind, .type = std::optional<std::string>(token.type)});
      case Kind::object:
        return document_.add({.kind = token.kind, .class_index = index_of(*token.definition)});
      case Kind::reference: return static_cast<ContainerId>(token.number);
      default: return nullptr;
    }
  }

  std::size_t index_of(const Class& described) {
    const auto [entry, is_new] = classes_.try_emplace(described, classes_.size());
    if (is_new) document_.classes.push_back(described);
    return entry->second;
  }

  Document document_;
  std::vector<ContainerId> open_;
  std::map<Class, std::size_t> classes_;
};

/// The document writer keeps its own stack, since a chain of containers may be longer than the call
/// stack.
class DocumentWriter {
 public:
  DocumentWriter(const Document& document, Output& out)
      : document_(document), out_(out), writer_(out), references_(document.containers.size(), -1) {}

  void write_all() {
    unwritten_.emplace_back(document_.values);
    while (true) {
      if (std::span<const Value>& rest = unwritten_.back(); !rest.empty()) {
        const Value& value = rest.front();
        rest = rest.subspan(1);
        std::visit([this](const auto& held) { write(held); }, value);
        continue;
      }
      unwritten_.pop_back();
      if (unwritten_.empty()) return;
      writer_.close();
    }
  }

 private:
  void write(std::nullptr_t) { writer_.null(); }
  void write(bool value) { writer_.boolean(value); }
  void write(std::int32_t value) { writer_.int32(value); }
  void write(std::int64_t value) { writer_.int64(value); }
  void write(double value) { writer_.real(value); }
  void write(Date value) { writer_.date(value.milliseconds); }
  void write(const std::string& value) { writer_.string(value); }
  void write(const Buffer& value) { writer_.binary(value); }

  void write(ContainerId id) {
    const auto index = static_cast<std::size_t>(id);
    if (index >= references_.size()) return out_.fail({"a value names no container"});
    if (references_[index] >= 0) return writer_.reference(references_[index]);
    const Container& container = document_[id];
    if (!is_complete(container)) return out_.fail({"a map or an object lacks values or a class"});
    references_[index] = begin(container);
    unwritten_.emplace_back(container.items);
  }

  [[nodiscard]] bool is_complete(const Container& container) const {
    if (container.kind == Kind::map) return container.items.size() % 2 == 0;
    if (container.kind != Kind::object) return true;
    return container.class_index < document_.classes.size() &&
           document_.classes[container.class_index].fields.size() == container.items.size();
  }

  std::int64_t begin(const Container& container) {
    if (container.kind == Kind::map) return writer_.begin_map(container.type);
    if (container.kind != Kind::object) {
      return writer_.begin_list(container.items.size(), container.type);
    }
    return writer_.begin_object(writer_.define(document_.classes[container.class_index]));
  }

  const Document& document_;
  Output& out_;
  Writer writer_;
  std::vector<std::int64_t> references_;  // For each container; -1 until it is written.
  std::vector<std::span<const Value>> unwritten_;
};

}  // namespace

ContainerId Document::add(Container container) {
  containers.push_back(std::move(container));
  return ContainerId{containers.size() - 1};
}

Result<Document> read_document(Input input, const Limits& limits) {
  Reader reader(std::move(input), limits);
  DocumentBuilder builder;
  while (true) {
    const Token& token = reader.next();
    if (token.kind == Kind::error) return reader.error();
    if (token.kind == Kind::end) return builder.finish();
    builder.add(token);
  }
}

Result<void> write_document(const Document& document, Output& out) {
  DocumentWriter(document, out).write_all();
  return out.flush();
}

}  // namespace bloat::hessian
