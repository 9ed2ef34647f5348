#pragma once

// How any record turns into MessagePack and back. Going by way of a JSON tree would take most of
// the time that a long manifest may take.

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include <msgpuck.h>

#include "store/encoding/encoding.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

/// Defines `encode` and `decode` for a type whose `each_field` functions are in view.
#define PLATEN_ENCODED(Type)                \
  template std::string encode(const Type&); \
  template Type decode(std::string_view, UnknownFields)

namespace platen::store {
namespace packing {

template <class Value, template <class...> class Kind>
constexpr bool is_a = false;
template <template <class...> class Kind, class... Parts>
constexpr bool is_a<Kind<Parts...>, Kind> = true;

template <class Value>
concept Bytes =
    std::is_same_v<Value, std::string> || std::is_same_v<Value, std::vector<std::int8_t>>;

/// Appends a number, or the head of a text or a list.
template <class Encode, class... Value>
void put(std::string& out, Encode encode_into, Value... value) {
  std::array<char, 9> bytes{};
  out.append(bytes.data(), encode_into(bytes.data(), value...));
}

inline void put_text(std::string& out, const void* bytes, std::size_t size) {
  put(out, mp_encode_strl, static_cast<std::uint32_t>(size));
  out.append(static_cast<const char*>(bytes), size);
}

template <class Value>
void write(std::string& out, const Value& value) {
  if constexpr (std::is_same_v<Value, bool>) {
    put(out, mp_encode_bool, value);
  } else if constexpr (std::is_unsigned_v<Value>) {
    put(out, mp_encode_uint, value);
  } else if constexpr (std::is_integral_v<Value> || std::is_enum_v<Value>) {
    const auto number = static_cast<std::int64_t>(value);
    number < 0 ? put(out, mp_encode_int, number) : put(out, mp_encode_uint, number);
  } else if constexpr (std::is_same_v<Value, double>) {
    put(out, mp_encode_double, value);
  } else if constexpr (Bytes<Value>) {
    put_text(out, value.data(), value.size());
  } else if constexpr (is_a<Value, std::optional>) {
    value ? write(out, *value) : put(out, mp_encode_nil);
  } else if constexpr (is_a<Value, std::pair>) {
    put(out, mp_encode_array, 2);
    write(out, value.first);
    write(out, value.second);
  } else if constexpr (is_a<Value, std::variant>) {
    put(out, mp_encode_array, 2);
    write(out, value.index());
    std::visit([&](const auto& held) { write(out, held); }, value);
  } else if constexpr (requires { value.begin(); }) {
    put(out, mp_encode_array, static_cast<std::uint32_t>(value.size()));
    for (const auto& item : value) write(out, item);
  } else {
    std::uint32_t count = 0;
    each_field(value, [&](std::string_view, const auto&) { ++count; });
    put(out, mp_encode_map, count);
    each_field(value, [&](std::string_view name, const auto& field) {
      put_text(out, name.data(), name.size());
      write(out, field);
    });
  }
}

inline void require(bool is_sound) {
  if (!is_sound) fail(Fault::system, "a record of the catalogue is damaged");
}

struct Input {
  const char* next;  ///< The bytes have been checked to be well formed.
  UnknownFields unknown;
};

// Each `take_` and `read` function moves `in` past one value.

inline std::string_view take_text(Input& in) {
  require(mp_typeof(*in.next) == MP_STR);
  std::uint32_t size = 0;
  const char* start = mp_decode_str(&in.next, &size);
  return {start, size};
}

inline std::uint32_t take_length(Input& in) {
  require(mp_typeof(*in.next) == MP_ARRAY);
  return mp_decode_array(&in.next);
}

template <class Value>
void read(Input& in, Value& value);

template <class... Kinds>
void read_variant(Input& in, std::variant<Kinds...>& value) {
  require(take_length(in) == 2);
  std::size_t wanted = 0;
  read(in, wanted);
  if (wanted >= sizeof...(Kinds)) fail(Fault::system, "a message is of an unknown kind");
  std::size_t place = 0;
  ((place++ == wanted ? read(in, value.template emplace<Kinds>()) : void()), ...);
}

/// A release may lengthen a std::array. The elements that an older record lacks keep their
/// defaults.
template <class List>
void read_list(Input& in, List& list) {
  const std::uint32_t length = take_length(in);
  if constexpr (is_a<List, std::vector>) list.resize(length);
  require(length <= list.size());
  for (std::uint32_t i = 0; i < length; ++i) read(in, list[i]);
}

template <class Record>
void read_record(Input& in, Record& record) {
  require(mp_typeof(*in.next) == MP_MAP);
  for (std::uint32_t left = mp_decode_map(&in.next); left > 0; --left) {
    const std::string_view key = take_text(in);
    const char* const start = in.next;
    each_field(record, [&](std::string_view name, auto& field) {
      if (name == key) read(in, field);
    });
    if (in.next != start) continue;
    if (in.unknown == UnknownFields::refuse) {
      fail(Fault::system, "a record has the field \"{}\", which only a newer Platen knows",
           printable(key));
    }
    mp_next(&in.next);
  }
}

template <class Value>
void read(Input& in, Value& value) {
  const mp_type type = mp_typeof(*in.next);
  if constexpr (std::is_same_v<Value, bool>) {
    require(type == MP_BOOL);
    value = mp_decode_bool(&in.next);
  } else if constexpr (std::is_integral_v<Value> || std::is_enum_v<Value>) {
    require(type == MP_UINT || type == MP_INT);
    value = type == MP_INT ? static_cast<Value>(mp_decode_int(&in.next))
                           : static_cast<Value>(mp_decode_uint(&in.next));
  } else if constexpr (std::is_same_v<Value, double>) {
    require(type == MP_DOUBLE);
    value = mp_decode_double(&in.next);
  } else if constexpr (Bytes<Value>) {
    const std::string_view bytes = take_text(in);
    value.assign(bytes.begin(), bytes.end());
  } else if constexpr (is_a<Value, std::optional>) {
    type == MP_NIL ? mp_next(&in.next) : read(in, value.emplace());
  } else if constexpr (is_a<Value, std::pair>) {
    require(take_length(in) == 2);
    read(in, value.first);
    read(in, value.second);
  } else if constexpr (is_a<Value, std::variant>) {
    read_variant(in, value);
  } else if constexpr (requires { value.begin(); }) {
    read_list(in, value);
  } else {
    read_record(in, value);
  }
}

}  // namespace packing

template <class Record>
std::string encode(const Record& record) {
  std::string bytes;
  packing::write(bytes, record);
  return bytes;
}

template <class Record>
Record decode(std::string_view bytes, UnknownFields unknown) {
  const char* checked = bytes.data();
  const char* const end = checked + bytes.size();
  packing::require(!bytes.empty() && mp_check(&checked, end) == 0 && checked == end);
  Record record;
  packing::Input in{bytes.data(), unknown};  // NOLINT(*-data-usage): mp_check has bounded it.
  packing::read(in, record);
  return record;
}

}  // namespace platen::store
