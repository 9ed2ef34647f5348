#include "support/text/mustache.hpp"

#include <catch2/catch.hpp>

namespace platen {

TEST_CASE("a value stays text in a template") {
  CHECK(fill_template("<p title=\"{{a}}\">", {{"a", "\"><b>&{{b}}"}, {"b", "no"}}) ==
        "<p title=\"&quot;&gt;&lt;b&gt;&amp;{{b}}\">");
}

TEST_CASE("JSON in a template cannot end its script element") {
  CHECK(fill_template("{{{data.json}}}", {{"data.json", R"({"a":"</script>"})"}}) ==
        R"({"a":"\u003c/script>"})");
}

TEST_CASE("a template's sections repeat for lists and depend on flags") {
  const TemplateList rows{{{"name", "a"}, {"isNew", true}}, {{"name", "b"}, {"isNew", false}}};
  CHECK(fill_template("{{#rows}}{{name}}{{#isNew}}!{{/isNew}} {{/rows}}", {{"rows", rows}}) ==
        "a! b ");
}

TEST_CASE("a malformed template is refused with the cause") {
  CHECK_THROWS_WITH(fill_template("{{#rows}}", {}), Catch::Contains("rows"));
}

}  // namespace platen
