#pragma once

#include <boost/preprocessor/seq/for_each.hpp>
#include <boost/preprocessor/stringize.hpp>
#include <boost/preprocessor/variadic/to_seq.hpp>

#include "store/encoding/fields.hpp"

#define PLATEN_VISIT_FIELD(unused, record, name) visit(BOOST_PP_STRINGIZE(name), (record).name);

// NOLINTBEGIN(misc-use-anonymous-namespace): it is found through the namespace of its record.
/// Writes `each_field` with the members' own names, so renaming a member changes the message. Use
/// it only for messages between processes of one release, and never for anything that is stored.
#define PLATEN_FIELDS(Type, ...)                                                             \
  static void each_field(::platen::Is<Type> auto& record, const auto& visit) {               \
    BOOST_PP_SEQ_FOR_EACH(PLATEN_VISIT_FIELD, record, BOOST_PP_VARIADIC_TO_SEQ(__VA_ARGS__)) \
  }
// NOLINTEND(misc-use-anonymous-namespace)
