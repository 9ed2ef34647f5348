#include "indexer/illustrations/detection.hpp"

#include "imaging/pictures/descriptor.hpp"

namespace platen::indexer {

std::vector<store::Finding> findings_on(const store::Page& page, WorkerTools& tools,
                                        const Detect& detect) {
  constexpr std::size_t cached_block_bytes = 64 << 20;
  const store::Scan& scan = page.leaf.scan;
  const imaging::RenderOptions options{.scratch_folder = tools.state().scratch()};
  std::vector<store::Finding> findings;
  tools.sources().use(scan.source, scan.stamp, [&](const store::LocatedPage& place) {
    auto opened = tools.opener().open(place, tools.opener().bytes_of(place));
    imaging::PixelCaches caches(tools.state().scratch(), cached_block_bytes, SIZE_MAX);
    const imaging::Master image(std::move(opened.bytes), std::move(opened.image), "", caches);
    findings = detect(image, options);
    for (store::Finding& finding : findings)
      finding.descriptor = imaging::descriptor_of(image, finding.box.on(image.size()), options);
  });
  return findings;
}

}  // namespace platen::indexer
