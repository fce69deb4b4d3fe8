// The reader's three tables: classes, types, and the containers that references name.
#include <fmt/core.h>

#include <utility>

#include "bloat/hessian/bytecodes.hpp"
#include "bloat/hessian/reader.hpp"
#include "bloat/stream/refusals.hpp"

namespace bloat::hessian {

void Reader::clear_tables() {
  classes_.clear();
  types_.clear();
  base_ = {};
  containers_ = first_container_ = 0;
  table_size_ = 0;
  types_unknown_ = false;
}

/// Over HTTP each message has its own tables. On one Java stream the messages share them, and
/// nothing says which is the case. So numbers count from the message's start, until one of them
/// makes sense only in the tables of the whole stream.
void Reader::begin_message_tables() {
  constexpr std::size_t most_kept_in_doubt = 64 << 10;
  if (scope_ == TableScope::unknown && table_size_ > most_kept_in_doubt) {
    scope_ = TableScope::message;
  }
  if (scope_ == TableScope::message) clear_tables();
  if (scope_ == TableScope::unknown)
    base_ = {std::ssize(classes_), std::ssize(types_), containers_};
  first_container_ = containers_;
  // After a missed start, the numbers of a whole stream cannot be known.
  if (std::exchange(types_unknown_, false)) scope_ = TableScope::message;
}

/// For an `index` that the current message has not defined, in a table of `size` in all.
bool Reader::share_tables(std::int64_t index, std::size_t size) {
  if (scope_ != TableScope::unknown || std::cmp_greater_equal(index, size)) return false;
  scope_ = TableScope::stream;
  base_ = {};
  return true;
}

const Token& Reader::read_reference() {
  std::int64_t index = 0;
  if (!read_count(index)) return token_;
  if (base_.containers + index >= containers_ && !share_tables(index, containers_)) {
    return refuse(fmt::format("a reference to container {}, but only {} have opened", index,
                              containers_ - base_.containers));
  }
  token_.kind = Kind::reference;
  token_.number = base_.containers + index - first_container_;
  return token_;
}

bool Reader::read_definition() {
  Definition& definition = classes_.emplace_back();
  Class& described = definition.described;
  Head head;
  std::int64_t count = 0;
  if (!read_head(head) || !read_name(head, described.name) || !read_count(count)) return false;
  definition.name_octets = described.name.size();
  for (; count > 0; --count) {
    if (!read_head(head) || !read_name(head, described.fields.emplace_back())) return false;
    definition.name_octets += described.fields.back().size();
  }
  return true;
}

bool Reader::read_type() {
  Head head;
  if (!read_head(head)) return false;
  if (head.op != Op::int32) {
    if (!read_name(head, types_.emplace_back())) return false;
    token_.type = types_.back();
    return true;
  }
  if (head.number < 0 || types_unknown_ ||
      (base_.types + head.number >= std::ssize(types_) &&
       !share_tables(head.number, types_.size()))) {
    return fail(fmt::format("a reference to type {}, which is not defined", head.number));
  }
  token_.type = types_[base_.types + head.number];
  return charge_expansion(token_.type->size());
}

bool Reader::read_name(Head head, std::string& name) {
  if (head.op != Op::string && head.op != Op::string_chunk) return fail_expecting("a name", head);
  if (!read_string(head)) return false;
  table_size_ += refusal::table_cost(token_.text);
  if (table_size_ > limits_.table_size) return fail(refusal::table_full(limits_));
  name = token_.text;
  return true;
}

}  // namespace bloat::hessian
