/** The build for browsers: the main file needs Node's streams. */
declare module "papaparse/papaparse.min.js" {
  import Papa from "papaparse";
  export default Papa;
}
