#pragma once

#include "imaging/readers/reader.hpp"
#include "imaging/tiff/samples.hpp"

namespace platen::imaging::tiff {

/// Decodes an image of a TIFF that is stored in strips. It reads row by row, however high the
/// strips are.
class StripDecoder final : public StreamDecoder {
 public:
  StripDecoder(const ByteSource& source, const Directory& directory, const SampleFormat& format)
      : source_(&source), directory_(directory), converter_(directory, format) {}

  void decode(const TakeRow& take) const override;

 private:
  void decode_rows(const TakeRow& take) const;
  void decode_through_rgba(const TakeRow& take) const;

  const ByteSource* source_;
  Directory directory_;
  SampleConverter converter_;
};

}  // namespace platen::imaging::tiff
