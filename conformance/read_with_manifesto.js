// Follows the first sub-collection of a collection to its first book, and prints what manifesto.js
// makes of that.
import manifesto from "manifesto.js";

const get = async (url) => (await fetch(url)).json();
const load = async (url) => manifesto.parseManifest(await get(url));

const top = await load(process.argv[2]);
const shelf = await load(top.getCollections()[0].id);
const book = await load(shelf.getManifests()[0].id);
const sequence = book.getSequences()[0];
const canvases = sequence.getCanvases();
const [first] = canvases;
const image = first.getImages()[0]?.getResource() ?? first.getContent()[0].getBody()[0];
const [reference] = first.getProperty("annotations") ?? first.getProperty("otherContent");
const list = await get(reference.id ?? reference["@id"]);
const lines = list.items
  ? new manifesto.AnnotationPage(list, book.options)
      .getItems()
      .map((item) => new manifesto.Annotation(item, book.options).getBody()[0].getProperty("value"))
  : new manifesto.AnnotationList("", list, book.options)
      .getResources()
      .map((item) => item.getResource().getProperty("chars"));

console.log(
  JSON.stringify({
    label: book.getLabel().getValue(),
    year: book.getMetadata()[0].getValue(),
    paged: book.isPagingEnabled(),
    canvases: canvases.map((each) => [
      each.getLabel().getValue(),
      each.getWidth(),
      each.getHeight(),
    ]),
    service: image.getServices()[0].id,
    thumbnail: first.getThumbnail().id,
    search: book.getService("http://iiif.io/api/search/1/search").id,
    renderings: book.getRenderings().map((each) => each.getFormat()),
    lines,
  }),
);
