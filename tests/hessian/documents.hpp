#pragma once

#include "bloat/hessian/document.hpp"
#include "support/streams.hpp"

namespace bloat::test {

/// Makes documents with every kind of value, sharing and cycles, numbered as a reader would.
class DocumentGenerator {
 public:
  explicit DocumentGenerator(Choices& choices) : choices_(choices) {}

  hessian::Document generate() && {
    for (auto count = choices_.between(1, 4); count > 0; --count) {
      document_.values.push_back(value(0));
    }
    return std::move(document_);
  }

 private:
  hessian::Value value(int depth) {
    switch (choices_.up_to(depth < 4 ? 12 : 8)) {
      case 0: return nullptr;
      case 1: return choices_.one_in(2);
      case 2: return static_cast<std::int32_t>(any_integer(choices_));
      case 3: return any_integer(choices_);
      case 4: return static_cast<double>(any_integer(choices_)) * choices_.pick({1.0, 0.001, 0.7});
      case 5: return hessian::Date{any_integer(choices_) / 60'000 * choices_.pick({1, 60'000})};
      case 6: return any_text(choices_);
      case 7: return choices_.octets(choices_.up_to(choices_.pick({20, 20, 1100})));
      case 8:
        if (document_.containers.empty()) return nullptr;
        return hessian::ContainerId{choices_.up_to(document_.containers.size() - 1)};
      default: return container(depth);
    }
  }

  hessian::ContainerId container(int depth) {
    using hessian::Kind;
    hessian::Container made{choices_.pick({Kind::list, Kind::map, Kind::object})};
    std::size_t count = made.kind == Kind::list ? choices_.up_to(9) : 2 * choices_.up_to(2);
    if (made.kind == Kind::object) {
      made.class_index = class_index();
      count = document_.classes[made.class_index].fields.size();
    } else if (choices_.one_in(2)) {
      made.type = choices_.pick({"", "[int", "example.Ünit"});
    }
    const hessian::ContainerId id = document_.add(std::move(made));
    for (; count > 0; --count) {
      hessian::Value item = value(depth + 1);
      document_[id].items.push_back(std::move(item));
    }
    return id;
  }

  std::size_t class_index() {
    std::vector<hessian::Class>& classes = document_.classes;
    if (!classes.empty() && choices_.one_in(2)) return choices_.up_to(classes.size() - 1);
    classes.push_back({"C" + std::to_string(classes.size()), {}});
    for (auto count = choices_.up_to(3); count > 0; --count) {
      classes.back().fields.push_back(any_text(choices_));
    }
    return classes.size() - 1;
  }

  Choices& choices_;
  hessian::Document document_;
};

/// Empty if the document cannot be written.
inline Buffer to_hessian(const hessian::Document& document) {
  Output out;
  return hessian::write_document(document, out) ? to_buffer(out.octets()) : Buffer();
}

}  // namespace bloat::test
