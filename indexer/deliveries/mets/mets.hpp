#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "indexer/deliveries/files/delivered_book.hpp"

namespace platen::indexer {

/// What a METS file says, whichever program has written it. No other file has been looked at.
struct Mets {
  struct File {
    std::string id;
    std::string use;    ///< Its own USE, or else that of its group.
    std::string group;  ///< Its GROUPID.
    std::string href;
    std::string checksum;
    std::string checksum_type;
    long line = 0;
  };
  struct Page {
    std::string label;
    std::string type;
    std::vector<std::size_t> files;
    store::DescriptionFields fields;  ///< Only if it is an item with a description of its own.
    long line = 0;
  };
  struct Area {
    std::size_t page = 0;
    Rect pixels;                 ///< On the page's image; empty if it is not given.
    std::size_t alto = no_file;  ///< The file of which these two ids name elements.
    std::string first_id;
    std::string last_id;

    [[nodiscard]] bool is_whole_page() const { return pixels.empty() && first_id.empty(); }
  };
  struct Entry {
    std::string title;
    std::string type;
    store::BoundaryKind kind = store::BoundaryKind::article;
    int depth = 0;
    std::vector<Area> areas;
  };
  /// A volume that an anchor file points to.
  struct Volume {
    std::string href;
    std::string label;
    std::string order;
    long line = 0;
  };

  static constexpr std::size_t no_file = SIZE_MAX;

  std::vector<File> files;
  std::vector<Page> pages;  ///< In order. An anchor file has none.
  /// Its "pages" are the files of an archival package, which need not be in any order.
  bool has_items = false;
  bool is_microfilm_reel = false;
  std::vector<Entry> entries;  ///< The entries inside one follow it.
  store::DescriptionFields fields;
  DeliveredBook::Part part = DeliveredBook::Part::whole;
  std::string label;  ///< That of the whole file, which is not always a title.

  /// The work or newspaper that it is a part of, or that it is the anchor of.
  store::DescriptionFields work;
  bool is_of_multi_volume_work = false;
  std::vector<std::string> anchors;  ///< Where it points to that work. An entry may be empty.
  std::vector<Volume> volumes;

  std::vector<std::string> complaints;  ///< Each with its line and what to do.
};

/// Throws Fault::damaged_file, naming the line, if the file is not METS or is past a limit.
Mets read_mets(std::string_view xml);

}  // namespace platen::indexer
