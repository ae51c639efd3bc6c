/** Finds projects by name. IVML files are scanned for the names they may hold, and parsed only if one is wanted. */
import { ModelError } from "../../model/diagnostics.js";
import type { ProjectCatalog } from "../../model/linking.js";
import type { Name, ProjectSyntax } from "../../model/syntax.js";
import { projectNameOf, type FeatureImport, type FeatureModel } from "../formats/features/feature-model.js";
import { formatOf, type FeatureFormat } from "../formats/format.js";
import { LETTER } from "../reading/vocabulary.js";
import { folderOf, nearestFirst } from "./closeness.js";
import type { FileSet } from "./file-set.js";

const PROJECT_NAME = new RegExp(
  `project(?:\\s|//[^\\n]{0,500}\\n|/\\*[^*]{0,500}\\*/){1,200}(?:([${LETTER}][${LETTER}0-9]*)|\`)`,
  "g",
);

const stemOf = (file: string): string => file.replace(/^.*[/\\]|\.[^.]*$/g, "");
const withoutExtension = (file: string): string => [...folderOf(file), stemOf(file)].join("/").normalize();

export class Catalog implements ProjectCatalog {
  /** The files that could not be scanned. One of them may hold a project that is missed. */
  readonly unreadable: ModelError[] = [];
  private ownIndex: Map<string, string[]> | undefined;
  private readonly featureProjects = new Map<string, ProjectSyntax>();

  /** `scope` is the number of copies for a feature whose cardinality has no upper bound. */
  constructor(
    private readonly files: FileSet,
    private readonly scope?: number,
  ) {}

  names(): Iterable<string> {
    return this.index.keys();
  }

  candidates(name: string, importer: ProjectSyntax): ProjectSyntax[] {
    const from = importer.name.span.file.name;
    const projects = nearestFirst(this.index.get(name) ?? [], from).flatMap((file) =>
      this.files.parse(file).projects.filter((project) => project.name.text === name),
    );
    return projects.length > 0 ? projects : this.featureCandidates(name, from);
  }

  /** With errors it is an empty project. */
  featureProject(file: string, importedAs?: string): ProjectSyntax {
    const { files } = this;
    if (this.featureProjects.has(file)) return this.featureProjects.get(file)!;
    files.use(file);
    const { features } = files.parse(file);
    const own: Name = features
      ? projectNameOf(features)
      : { text: stemOf(file), span: { file: { name: file, text: "" }, start: 0, end: 0 } };
    const name = { ...own, text: importedAs ?? own.text };
    const input = {
      limits: files.limits,
      diagnostics: files.diagnostics,
      scope: this.scope,
      imported: (wanted: FeatureImport) => this.importedModel(wanted),
    };
    const project = (features && (files.formatOf(file) as FeatureFormat).project(features, name, input)) ?? {
      name,
      imports: [],
      conflicts: [],
      interfaces: [],
      members: [],
    };
    return this.featureProjects.set(file, project).get(file)!;
  }

  /** UVL imports name a path, from the importing file's folder or else from any other. */
  fileImportedBy({ path, span }: FeatureImport): string | undefined {
    const wanted = path.join("/").normalize();
    const beside = [...folderOf(span.file.name), wanted].join("/").normalize();
    const ordered = this.featureFiles(span.file.name).filter((file) =>
      `/${withoutExtension(file)}`.endsWith(`/${wanted}`),
    );
    return ordered.find((file) => withoutExtension(file) === beside && !this.isExport(file)) ?? ordered[0];
  }

  /** The nearest first, then in the order of the table of formats. Exports come after all others. */
  private featureFiles(from: string): string[] {
    const { formats } = this.files;
    const rank = (file: string): number => formats.models.indexOf(formatOf(file, formats)!);
    const files = this.files.holding("features").sort((a, b) => rank(a) - rank(b));
    return nearestFirst(files, from).sort((a, b) => Number(this.isExport(a)) - Number(this.isExport(b)));
  }

  private isExport(file: string): boolean {
    return !!(formatOf(file, this.files.formats) as FeatureFormat).exported;
  }

  private importedModel(wanted: FeatureImport): FeatureModel | undefined {
    const file = this.fileImportedBy(wanted);
    if (file === undefined)
      this.files.diagnostics.error("unknown-import", `there is no file ${wanted.path.join("/")}.uvl`, wanted.span);
    else this.files.use(file);
    return file === undefined ? undefined : this.files.parse(file).features;
  }

  /** A feature model goes by its namespace, by its root feature and by the name of its file. */
  featureFileNamed(name: string, from: string): string | undefined {
    const files = this.featureFiles(from);
    const declares = (file: string): boolean => {
      const features =
        !this.isExport(file) && this.scanned(file)?.includes(name) ? this.files.parse(file).features : undefined;
      return features?.namespace?.text === name || features?.root.name.text === name;
    };
    return files.find(declares) ?? files.find((file) => stemOf(file) === name);
  }

  private featureCandidates(name: string, from: string): ProjectSyntax[] {
    const file = this.featureFileNamed(name, from);
    return file === undefined ? [] : [this.featureProject(file, name)];
  }

  private scanned(file: string): string | undefined {
    try {
      return this.files.text(file).text;
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      this.unreadable.push(error);
      return undefined;
    }
  }

  private get index(): Map<string, string[]> {
    if (this.ownIndex) return this.ownIndex;
    const index = new Map<string, string[]>();
    for (const file of this.files.holding("projects")) {
      const found = [...(this.scanned(file)?.matchAll(PROJECT_NAME) ?? [])].map(
        (match) => match[1] as string | undefined,
      );
      const names = found.includes(undefined)
        ? this.files.parse(file).projects.map(({ name }) => name.text)
        : (found as string[]);
      for (const name of new Set(names)) index.set(name, [...(index.get(name) ?? []), file]);
    }
    return (this.ownIndex = index);
  }
}
