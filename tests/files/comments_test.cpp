#include "bloat/trace/comments.hpp"

#include <gtest/gtest.h>

namespace bloat::trace {
namespace {

using Texts = std::vector<std::string>;

Notes notes_of(const Texts& comments) {
  Notes notes;
  for (const std::string& comment : comments) notes.add_comment(comment);
  return notes;
}

TEST(Comments, ThoseThatAreNotPlainGetAnEscapedCopy) {
  EXPECT_EQ(shown_comments(notes_of({"plain", "\x1b[2J\ncaf\xe9", "a\tlater one"})),
            (Texts{"plain", "\\x1b[2J\ncaf\\xe9", "a\tlater one"}));
  EXPECT_LE(shown_comments(notes_of({std::string(max_note_size, '\1')})).at(0).size(),
            max_note_size);
}

TEST(Comments, ACopyIsRemovedUnlessItWasEdited) {
  Notes notes = notes_of({"plain", "\1"});
  notes.comments.emplace_back("\\x01");
  remove_escaped_comments(notes);
  EXPECT_EQ(notes, notes_of({"plain", "\1"}));
  notes.comments.emplace_back("edited");
  remove_escaped_comments(notes);
  EXPECT_EQ(notes.comments, (Texts{"plain", "edited"}));
}

}  // namespace
}  // namespace bloat::trace
