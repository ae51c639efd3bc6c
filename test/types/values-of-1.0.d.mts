/* eslint-disable no-useless-escape -- kept as release 1.0 wrote it */
// Written by `resolvent types`.

export interface ShopValues {
  /** Ends a comment: *\/ not code */
  tier: "low" | "high" | null;
  "tier.level": number | null;
  /** Ends a comment: *\/ not code */
  "Shop::tier": "low" | "high" | null;
  "Shop::tier.level": number | null;
  workers: number | null;
  "workers.level": number | null;
  "Shop::workers": number | null;
  "Shop::workers.level": number | null;
  share: number | null;
  "share.level": number | null;
  "Shop::share": number | null;
  "Shop::share.level": number | null;
  name: string | null;
  "name.level": number | null;
  "Shop::name": string | null;
  "Shop::name.level": number | null;
  secure: boolean | null;
  "secure.level": number | null;
  "Shop::secure": boolean | null;
  "Shop::secure.level": number | null;
  tiers: readonly ("low" | "high")[] | null;
  [path: `tiers[${number}]`]: "low" | "high" | null;
  "tiers.level": number | null;
  "Shop::tiers": readonly ("low" | "high")[] | null;
  [path: `Shop::tiers[${number}]`]: "low" | "high" | null;
  "Shop::tiers.level": number | null;
  db: HostValue | ClusterValue | null;
  "db.port": number | null;
  "db.port.level": number | null;
  "db.tier": "low" | "high" | null;
  "db.tier.level": number | null;
  'db.the "tags"': readonly string[] | null;
  [path: `db.the \"tags\"[${number}]`]: string | null;
  'db.the "tags".level': number | null;
  "db.nodes": number | null;
  "db.nodes.level": number | null;
  "db.level": number | null;
  "Shop::db": HostValue | ClusterValue | null;
  "Shop::db.port": number | null;
  "Shop::db.port.level": number | null;
  "Shop::db.tier": "low" | "high" | null;
  "Shop::db.tier.level": number | null;
  'Shop::db.the "tags"': readonly string[] | null;
  [path: `Shop::db.the \"tags\"[${number}]`]: string | null;
  'Shop::db.the "tags".level': number | null;
  "Shop::db.nodes": number | null;
  "Shop::db.nodes.level": number | null;
  "Shop::db.level": number | null;
  hosts: readonly (HostValue | ClusterValue)[] | null;
  [path: `hosts[${number}]`]: HostValue | ClusterValue | null;
  [path: `hosts[${number}].port`]: number | null;
  [path: `hosts[${number}].port.level`]: number | null;
  [path: `hosts[${number}].tier`]: "low" | "high" | null;
  [path: `hosts[${number}].tier.level`]: number | null;
  [path: `hosts[${number}].the \"tags\"`]: readonly string[] | null;
  [path: `hosts[${number}].the \"tags\"[${number}]`]: string | null;
  [path: `hosts[${number}].the \"tags\".level`]: number | null;
  [path: `hosts[${number}].nodes`]: number | null;
  [path: `hosts[${number}].nodes.level`]: number | null;
  "hosts.level": number | null;
  "Shop::hosts": readonly (HostValue | ClusterValue)[] | null;
  [path: `Shop::hosts[${number}]`]: HostValue | ClusterValue | null;
  [path: `Shop::hosts[${number}].port`]: number | null;
  [path: `Shop::hosts[${number}].port.level`]: number | null;
  [path: `Shop::hosts[${number}].tier`]: "low" | "high" | null;
  [path: `Shop::hosts[${number}].tier.level`]: number | null;
  [path: `Shop::hosts[${number}].the \"tags\"`]: readonly string[] | null;
  [path: `Shop::hosts[${number}].the \"tags\"[${number}]`]: string | null;
  [path: `Shop::hosts[${number}].the \"tags\".level`]: number | null;
  [path: `Shop::hosts[${number}].nodes`]: number | null;
  [path: `Shop::hosts[${number}].nodes.level`]: number | null;
  "Shop::hosts.level": number | null;
  ports: readonly number[] | null;
  [path: `ports[${number}]`]: number | null;
  "ports.level": number | null;
  "Shop::ports": readonly number[] | null;
  [path: `Shop::ports[${number}]`]: number | null;
  "Shop::ports.level": number | null;
  best: { $ref: string } | null;
  "best.level": number | null;
  "Shop::best": { $ref: string } | null;
  "Shop::best.level": number | null;
  tree: TreeValue | null;
  "tree.trunk": TrunkValue | null;
  "tree.trunk.bough": BoughValue | null;
  "tree.trunk.bough.twig": TwigValue | null;
  "tree.trunk.bough.twig.leaf": LeafValue | null;
  "tree.trunk.bough.twig.leaf.level": number | null;
  "tree.trunk.bough.twig.level": number | null;
  "tree.trunk.bough.level": number | null;
  "tree.trunk.level": number | null;
  "tree.level": number | null;
  "Shop::tree": TreeValue | null;
  "Shop::tree.trunk": TrunkValue | null;
  "Shop::tree.trunk.bough": BoughValue | null;
  "Shop::tree.trunk.bough.twig": TwigValue | null;
  "Shop::tree.trunk.bough.twig.leaf": LeafValue | null;
  "Shop::tree.trunk.bough.twig.leaf.level": number | null;
  "Shop::tree.trunk.bough.twig.level": number | null;
  "Shop::tree.trunk.bough.level": number | null;
  "Shop::tree.trunk.level": number | null;
  "Shop::tree.level": number | null;
}

export interface HostValue {
  $type?: "Host";
  port?: number | null;
  tier?: "low" | "high" | null;
  'the "tags"'?: readonly string[] | null;
}

export interface ClusterValue {
  $type?: "Cluster";
  port?: number | null;
  tier?: "low" | "high" | null;
  'the "tags"'?: readonly string[] | null;
  nodes?: number | null;
}

export interface TreeValue {
  $type?: "Tree";
  trunk?: TrunkValue | null;
}

export interface TrunkValue {
  $type?: "Trunk";
  bough?: BoughValue | null;
}

export interface BoughValue {
  $type?: "Bough";
  twig?: TwigValue | null;
}

export interface TwigValue {
  $type?: "Twig";
  leaf?: LeafValue | null;
}

export interface LeafValue {
  $type?: "Leaf";
  size?: number | null;
}
