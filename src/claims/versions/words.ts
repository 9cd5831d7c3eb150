// The words that extract.ts and wording.ts look for, in the form that ../cue-words.ts describes.
import type { CueWords } from '../cue-words.ts';

/** Words that are packages too. "Next 3 steps" is no claim; "Next.js 14" and "next@14" are. */
export const EVERYDAY_WORDS = `next request requests click time log debug open path url buffer process events stream once
  diff table history build test canvas query color config retry cache version step phase level api sdk cli core client
  server schema protocol spec format`;

/** "UUID v5" is a version of the standard, and "Redis 7" one of the server, not of the package with that name. */
export const STANDARDS_AND_SERVERS = `uuid openapi swagger http https oauth oauth2 json yaml toml xml html css ip tls ssl
  sha utf semver grpc protobuf mqtt amqp ldap jsonschema postgres postgresql pg pgvector mysql mysql2 mariadb mssql redis
  valkey memcached mongo mongodb sqlite sqlite3 duckdb clickhouse cassandra couchbase neo4j influxdb elasticsearch
  opensearch meilisearch typesense kafka nats rabbitmq etcd consul vault minio docker kubernetes helm terraform`;

export const VERSION_CUES = {
  /** Just before a version: it is the oldest that will do. */
  minimumBefore: { en: 'at least|minimum|min|floor|msrv', ja: '最低', zh: '至少', ko: '최소' },

  /** Just after a version: the same. */
  minimumAfter: {
    en: '(?:or|and) (?:later|newer|higher|above|greater|up)|minimum|through',
    ja: '以上|以降',
    zh: '或更高',
    ko: '이상',
  },

  /** Just before a version: it dates a feature, as in "since Go 1.22", which later versions have too. */
  featureBefore: {
    en: 'since|as of|starting (?:with|in|from)|(?:introduced|added|new|available|stabili[sz]ed|fixed) in',
  },

  /** Just after a version: the same. */
  featureAfter: { en: 'introduced|added|onwards?', ko: '부터' },

  /** Just after a version, as in "Python 3.10 syntax": it names what that release brought. */
  novelty: { en: 'features?|syntax|style|idioms?|semantics' },

  /** In the sentence, its introduction or its heading: a minimum is the project's own, and not that of one feature. */
  requirement: {
    en: String.raw`requir\w+|prerequisites?|needs?|minimum|floor|msrv|supports?|supporting|targets?|stack|technolog\w+|runtime|language`,
    ja: '必要|必須|前提|要件|技術',
    zh: '要求|需要|技术|环境',
    ko: '필요|요구|스택',
  },

  /** In a heading: the section records what was done, and stays true when versions move on. */
  record: { en: 'change ?log|recent changes|history|release notes', ja: '履歴', zh: '历史|更新日志', ko: '이력' },

  /** In a heading or an introduction: the list below it is of what not to do. */
  warning: { en: "don'?ts?|do not|never|avoid|forbidden|bad|wrong", ja: '禁止', zh: '不要|避免', ko: '금지' },

  /** Just before a version: its "on" or "in" does state the version in use. */
  inUse: { en: "(?:is|are|\\w+'re|built|based|runs?|running|written|implemented|developed|depends?) (?:on|in)" },

  /** In the few words before a version, as in "unlike React 17": it is not the version in use. */
  otherVersion: {
    en: String.raw`from|before|after|until|upgrad\w+|migrat\w+|support\w*|compatib\w+|requires?|introduc\w+|added|breaks?|broke
      unlike|than|vs|versus|or|not|never|avoid|when|if|in|on|of|to|only|will|plan\w*`,
    ja: '以前|以降|から|移行',
    zh: '升级|迁移|兼容',
    ko: '부터|이전|호환',
  },

  /** In a version's sentence: it is about an upgrade, or about which versions work. */
  compatibility: {
    en: String.raw`upgrad\w+|migrat\w+|\w*compatib\w+|\w*support\w*`,
    ja: '移行',
    zh: '升级|迁移|兼容',
    ko: '호환',
  },
} satisfies Record<string, CueWords>;
