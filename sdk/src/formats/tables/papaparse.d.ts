// The library's main file requires Node's "stream", which breaks builds for browsers and Workers. This one does not.
declare module "papaparse/papaparse.min.js" {
  import Papa from "papaparse";
  export default Papa;
}
