// Compiles only while every header, name, public member and enumerator of release 0.1.0 exists.
#include <bloat/base/bytes.hpp>
#include <bloat/base/result.hpp>
#include <bloat/base/version.hpp>
#include <bloat/codec/datagram_batch.hpp>
#include <bloat/codec/decoder.hpp>
#include <bloat/codec/encoder.hpp>
#include <bloat/codec/types.hpp>
#include <bloat/hessian/document.hpp>
#include <bloat/hessian/payload.hpp>
#include <bloat/hessian/reader.hpp>
#include <bloat/hessian/writer.hpp>
#include <bloat/jsonb/dictionary.hpp>
#include <bloat/jsonb/payload.hpp>
#include <bloat/jsonb/reader.hpp>
#include <bloat/jsonb/token.hpp>
#include <bloat/jsonb/value.hpp>
#include <bloat/jsonb/writer.hpp>
#include <bloat/simd/checksum.hpp>
#include <bloat/stream/input.hpp>
#include <bloat/stream/limits.hpp>
#include <bloat/stream/output.hpp>
#include <bloat/stream/payload_reader.hpp>
#include <bloat/xml/document.hpp>
#include <bloat/xml/fault.hpp>

namespace names_of_bloat {
using bloat::Bytes, bloat::MutableBytes, bloat::Buffer, bloat::as_octets, bloat::as_text,
    bloat::at_least, bloat::Error, bloat::Result, bloat::version, bloat::DatagramBatch,
    bloat::Framing, bloat::Layer, bloat::Outcome, bloat::outcome_count, bloat::max_packet_size,
    bloat::to_string, bloat::parse_framing, bloat::SenderId, bloat::DecodeOptions, bloat::Decoded,
    bloat::detect_framing, bloat::Decoder, bloat::DocumentPacket, bloat::decode_document,
    bloat::min_datagram_size, bloat::EncodeOptions, bloat::FragmentCounter, bloat::Encoder,
    bloat::Source, bloat::Input, bloat::Limits, bloat::Sink, bloat::Output, bloat::PayloadReader,
    bloat::InternetChecksum, bloat::internet_checksum;
}

namespace names_of_hessian {
using bloat::hessian::Class, bloat::hessian::Kind, bloat::hessian::Token, bloat::hessian::Reader,
    bloat::hessian::Date, bloat::hessian::ContainerId, bloat::hessian::Value,
    bloat::hessian::Container, bloat::hessian::Document, bloat::hessian::read_document,
    bloat::hessian::write_document, bloat::hessian::payload_reader, bloat::hessian::frame_payload,
    bloat::hessian::ClassId, bloat::hessian::Writer;
}

namespace names_of_jsonb {
using bloat::jsonb::payload_reader, bloat::jsonb::Dictionary, bloat::jsonb::frame_payload,
    bloat::jsonb::Dialect, bloat::jsonb::FloatFormat, bloat::jsonb::Kind, bloat::jsonb::Token,
    bloat::jsonb::ReadOptions, bloat::jsonb::Reader, bloat::jsonb::Writer, bloat::jsonb::BigInteger,
    bloat::jsonb::OtherFloat, bloat::jsonb::Number, bloat::jsonb::Value, bloat::jsonb::Member,
    bloat::jsonb::Array, bloat::jsonb::Object, bloat::jsonb::read_value, bloat::jsonb::read_values,
    bloat::jsonb::write_value;
}

namespace names_of_xml {
using bloat::xml::Fault, bloat::xml::Faults, bloat::xml::Dtd, bloat::xml::dtd_text,
    bloat::xml::canonical_form, bloat::xml::seal_document, bloat::xml::check_document;
}

struct ErrorMembers : bloat::Error {
  using Error::cause, Error::offset, Error::line, Error::message;
};

struct DatagramBatchMembers : bloat::DatagramBatch {
  using DatagramBatch::size, DatagramBatch::empty, DatagramBatch::run, DatagramBatch::octets,
      DatagramBatch::add, DatagramBatch::truncate, DatagramBatch::clear;
};

struct DecodeOptionsMembers : bloat::DecodeOptions {
  using DecodeOptions::verify, DecodeOptions::explain, DecodeOptions::lenient_budget,
      DecodeOptions::max_partial, DecodeOptions::max_partial_per_sender,
      DecodeOptions::fragment_timeout;
};

struct DecodedMembers : bloat::Decoded {
  using Decoded::outcome, Decoded::packet, Decoded::layer, Decoded::framing, Decoded::datagrams;
};

struct DecoderMembers : bloat::Decoder {
  using Decoder::decode, Decoder::explanation, Decoder::expire, Decoder::partial_packets,
      Decoder::abandoned_packets;
};

struct DocumentPacketMembers : bloat::DocumentPacket {
  using DocumentPacket::packet, DocumentPacket::layer;
};

struct EncodeOptionsMembers : bloat::EncodeOptions {
  using EncodeOptions::max_datagram, EncodeOptions::layer, EncodeOptions::framing,
      EncodeOptions::strict, EncodeOptions::equal_sizes;
};

struct FragmentCounterMembers : bloat::FragmentCounter {
  using FragmentCounter::next;
};

struct EncoderMembers : bloat::Encoder {
  using Encoder::encode;
};

struct InputMembers : bloat::Input {
  using Input::has, Input::window, Input::take, Input::offset, Input::failure;
};

struct LimitsMembers : bloat::Limits {
  using Limits::depth, Limits::value_size, Limits::table_size, Limits::expansion;
};

struct HessianClassMembers : bloat::hessian::Class {
  using Class::name, Class::fields;
};

struct HessianTokenMembers : bloat::hessian::Token {
  using Token::kind, Token::number, Token::real, Token::text, Token::octets, Token::type,
      Token::definition;
};

struct HessianReaderMembers : bloat::hessian::Reader {
  using Reader::reset, Reader::next, Reader::error, Reader::truncated, Reader::error_here,
      Reader::offset, Reader::depth;
};

struct OutputMembers : bloat::Output {
  using Output::claim, Output::put, Output::append, Output::octets, Output::text, Output::clear,
      Output::fail, Output::ok, Output::flush;
};

struct HessianDateMembers : bloat::hessian::Date {
  using Date::milliseconds;
};

struct HessianContainerMembers : bloat::hessian::Container {
  using Container::kind, Container::items, Container::type, Container::class_index;
};

struct HessianDocumentMembers : bloat::hessian::Document {
  using Document::values, Document::containers, Document::classes, Document::add;
};

struct PayloadReaderMembers : bloat::PayloadReader {
  using PayloadReader::Piece, PayloadReader::read, PayloadReader::finish;
};

struct HessianWriterMembers : bloat::hessian::Writer {
  using Writer::reset, Writer::null, Writer::boolean, Writer::int32, Writer::int64, Writer::real,
      Writer::date, Writer::string, Writer::binary, Writer::Type, Writer::begin_list,
      Writer::begin_map, Writer::begin_object, Writer::close, Writer::reference, Writer::define;
};

struct JsonbDictionaryMembers : bloat::jsonb::Dictionary {
  using Dictionary::parse, Dictionary::from_names, Dictionary::octets, Dictionary::identifier;
};

struct JsonbTokenMembers : bloat::jsonb::Token {
  using Token::kind, Token::negative, Token::format, Token::magnitude, Token::real, Token::text,
      Token::octets, Token::to_int64;
};

struct JsonbReadOptionsMembers : bloat::jsonb::ReadOptions {
  using ReadOptions::dialect, ReadOptions::dictionaries, ReadOptions::limits;
};

struct JsonbReaderMembers : bloat::jsonb::Reader {
  using Reader::reset, Reader::next, Reader::error, Reader::truncated, Reader::error_here,
      Reader::offset, Reader::depth;
};

struct JsonbWriterMembers : bloat::jsonb::Writer {
  using Writer::reset, Writer::null, Writer::boolean, Writer::integer, Writer::big_integer,
      Writer::real, Writer::other_float, Writer::number, Writer::string, Writer::data,
      Writer::begin_array, Writer::begin_object, Writer::key, Writer::close, Writer::write;
};

struct JsonbBigIntegerMembers : bloat::jsonb::BigInteger {
  using BigInteger::negative, BigInteger::magnitude;
};

struct JsonbOtherFloatMembers : bloat::jsonb::OtherFloat {
  using OtherFloat::format, OtherFloat::octets;
};

struct JsonbNumberMembers : bloat::jsonb::Number {
  using Number::text;
};

struct JsonbValueMembers : bloat::jsonb::Value {
  using Value::held, Value::get, Value::find;
};

struct JsonbMemberMembers : bloat::jsonb::Member {
  using Member::key, Member::value;
};

struct InternetChecksumMembers : bloat::InternetChecksum {
  using InternetChecksum::add, InternetChecksum::add_word, InternetChecksum::sum,
      InternetChecksum::value;
};

struct XmlFaultMembers : bloat::xml::Fault {
  using Fault::Kind, Fault::kind, Fault::line, Fault::message;
};

namespace values_of_framing {
using enum bloat::Framing;
static_assert(int(xml) == 0 && int(hessian) == 1 && int(json_b) == 2 && int(json_c) == 3);
}  // namespace values_of_framing

namespace values_of_layer {
using enum bloat::Layer;
static_assert(int(ip) == 0 && int(ethernet) == 1);
}  // namespace values_of_layer

namespace values_of_outcome {
using enum bloat::Outcome;
static_assert(int(ok) == 0 && int(pending) == 1 && int(too_large) == 2 &&
              int(link_too_small) == 3 && int(not_bloat) == 4 && int(truncated) == 5 &&
              int(malformed) == 6 && int(bad_length) == 7 && int(bad_checksum) == 8 &&
              int(duplicate_fragment) == 9 && int(bad_fragment) == 10 && int(over_budget) == 11);
}  // namespace values_of_outcome

namespace values_of_hessian_kind {
using enum bloat::hessian::Kind;
static_assert(int(null) == 0 && int(boolean) == 1 && int(int32) == 2 && int(int64) == 3 &&
              int(real) == 4 && int(date) == 5 && int(string) == 6 && int(binary) == 7 &&
              int(list) == 8 && int(map) == 9 && int(object) == 10 && int(close) == 11 &&
              int(reference) == 12 && int(end) == 13 && int(error) == 14);
}  // namespace values_of_hessian_kind

namespace values_of_jsonb_dialect {
using enum bloat::jsonb::Dialect;
static_assert(int(json) == 0 && int(json_b) == 1 && int(json_c) == 2 && int(json_d) == 3);
}  // namespace values_of_jsonb_dialect

namespace values_of_jsonb_floatformat {
using enum bloat::jsonb::FloatFormat;
static_assert(int(binary16) == 144 && int(binary32) == 145 && int(binary128) == 148 &&
              int(intel80) == 149 && int(decimal32) == 150 && int(decimal64) == 151 &&
              int(decimal128) == 152);
}  // namespace values_of_jsonb_floatformat

namespace values_of_jsonb_kind {
using enum bloat::jsonb::Kind;
static_assert(int(null) == 0 && int(boolean) == 1 && int(integer) == 2 && int(big_integer) == 3 &&
              int(real) == 4 && int(other_float) == 5 && int(number) == 6 && int(string) == 7 &&
              int(data) == 8 && int(array) == 9 && int(object) == 10 && int(key) == 11 &&
              int(close) == 12 && int(end) == 13 && int(error) == 14);
}  // namespace values_of_jsonb_kind

namespace values_of_xml_fault_kind {
using enum bloat::xml::Fault::Kind;
static_assert(int(structure) == 0 && int(dtd) == 1 && int(value) == 2 && int(length) == 3 &&
              int(checksum) == 4 && int(unverified) == 5);
}  // namespace values_of_xml_fault_kind

namespace values_of_xml_dtd {
using enum bloat::xml::Dtd;
static_assert(int(rfc3252) == 0 && int(extended) == 1);
}  // namespace values_of_xml_dtd
