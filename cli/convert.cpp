// bloat convert: streams of values between JSON, JSON-B, JSON-C, JSON-D and Hessian.
#include "bloat/convert/convert.hpp"

#include <fmt/core.h>

#include <array>

#include "bloat/base/text.hpp"
#include "bloat/codec/compact/dictionary.hpp"
#include "cli/commands.hpp"
#include "cli/files.hpp"

namespace bloat::cli {
namespace {

constexpr std::array convert_options{
    Option{"from", 0, "FORMAT", "json, json-b, json-c, json-d or hessian"},
    Option{"to", 0, "FORMAT", "one of the same"},
    Option{"output", 'o', "FILE", "where to write (default: standard output)"},
    Option{"dictionary", 0, "FILE", "JSON-C definitions, or a JSON array of the keys to code"},
};

ValueFormat value_format_option(const Arguments& arguments, std::string_view option) {
  constexpr std::string_view formats = "json, json-b, json-c, json-d or hessian";
  const std::optional<std::string> name = arguments.text(option);
  if (!name) throw UsageError(fmt::format("--{} is required: {}", option, formats));
  if (const auto format = parse_value_format(*name)) return *format;
  throw UsageError(fmt::format("--{} must be {}, not '{}'", option, formats, printable(*name)));
}

bool has_codes(ValueFormat format) {
  return format == ValueFormat::json_c || format == ValueFormat::json_d;
}

/// Whether the output's extension agrees with its format, or names none.
bool is_name_for(const std::string& path, ValueFormat format) {
  const auto promised = trace::format_of_path(path);
  return !promised || (promised == trace::Format::jsonl && format == ValueFormat::json) ||
         (promised == trace::Format::hessian && format == ValueFormat::hessian) ||
         (promised == trace::Format::json_b && format == ValueFormat::json_b) ||
         (promised == trace::Format::json_c && format == ValueFormat::json_c);
}

jsonb::Dictionary load_dictionary(const std::string& path) {
  InputFile file(path);
  return must(jsonb::Dictionary::parse(file.read_all(Limits().table_size)), file.name());
}

Exit run_convert(const Arguments& arguments) {
  ConvertOptions options{value_format_option(arguments, "from"),
                         value_format_option(arguments, "to")};
  const std::string in_path = arguments.operands.empty() ? "-" : arguments.operands.front();
  const std::string out_path = arguments.text("output").value_or("-");
  refuse_to_replace(in_path, out_path);
  if (!is_name_for(out_path, options.to)) warn_of_extension(out_path, "--to");
  std::vector<jsonb::Dictionary> dictionaries;
  if (const auto path = arguments.text("dictionary")) {
    if (!has_codes(options.from) && !has_codes(options.to)) {
      throw UsageError("--dictionary needs json-c or json-d on one side");
    }
    refuse_to_replace(*path, out_path);
    dictionaries.push_back(load_dictionary(*path));
  }
  if (has_codes(options.from)) dictionaries.push_back(compact::dictionary());
  options.dictionaries = dictionaries;
  if (arguments.has("dictionary")) options.output_dictionary = &dictionaries.front();

  InputFile in(in_path);
  OutputFile out(out_path);
  if (options.to != ValueFormat::json && out.is_terminal()) {
    throw UsageError("binary output would garble the terminal: use -o FILE or a pipe");
  }
  Output output([&out](Bytes piece) {
    out.write(piece);
    out.flush();
    return Result<void>();
  });
  Input input([&](MutableBytes room) -> Result<std::size_t> {
    // Flush before each read, so that a pipeline gets values without waiting for more input.
    must(output.flush());
    return in.read(room);
  });
  must(convert(std::move(input), output, options), in.name());
  out.commit();
  return Exit::success;
}

}  // namespace

const Command convert_command{
    .name = "convert",
    .summary = "Convert values between JSON, JSON-B, JSON-C, JSON-D and Hessian",
    .synopsis = "--from FORMAT --to FORMAT [IN] [-o OUT]",
    .details =
        "The input is any number of values. A value that the target cannot hold is an error;\n"
        "nothing is rounded. In JSON text, binary data is base64url, and Hessian's classes,\n"
        "types, dates and references are members named $class, $type, $date and $ref.\n"
        "A Hessian call, reply or fault is an object whose first member is $hessian.\n",
    .options = convert_options,
    .examples =
        "  bloat convert --from hessian --to json reply.bin | jq .\n"
        "  bloat convert --from json --to json-c --dictionary keys.json log.jsonl -o log.jsonc\n",
    .max_operands = 1,
    .run = run_convert,
};

}  // namespace bloat::cli
