// Every list of cue words: words near a claim which show how the text means it. cues.ts applies them.

/** Each list holds regular expressions, parted by `|`. `\0` stands for a character of code or of the claim itself. */
export interface CueWords {
  /** In lower case, and matched as whole words. A line end parts them too. */
  en: string;
  ja?: string;
  zh?: string;
  ko?: string;
  /** Like the three lists above, these are tried only in a text that is not all ASCII. */
  symbols?: string;
}

export const CUE_WORDS = {
  /** In the clause: the thing was removed, or must not be used. */
  gone: {
    en: String.raw`remov(?:ed|al|ing)|delet(?:ed|ion|ing)|dropped|retired|deprecated|obsolete|gone|absent|missing|dead|stale
      renamed|replace[sd]|supersede[sd]|moved|migrated|merged into|folded|absorbed|extracted|split (?:out|from|into)|consolidated
      former(?:ly)?|previous(?:ly)?|original(?:ly)?|historical(?:ly)?|old|legacy|used to|no longer|any ?more|was|were|had|lived|once
      (?:does|do|did|must|should)(?: not|n't) (?:exist|have|keep|maintain|use|ship)|no such|non-?existent|there (?:is|are) no
      not (?:in|part of|kept|committed|included|present|tracked)
      (?:never|not|n't) (?:re-?)?(?:create|add|introduce|commit|put|use|run|reference|restore|bring)
      instead of|rather than|not(?= \0)|no(?= (?:\w+ ){0,2}\0)`,
    ja: '削除|廃止|撤去|旧|以前|かつて|移動|移行|改名|統合|存在しない|ではなく|しない|禁止',
    zh: '删除|刪除|移除|废弃|廢棄|弃用|不再|原来|原先|迁移|重命名|不存在|不要|而不是',
    ko: '삭제|제거|폐기|폐지|이전|기존|없|않|금지|대신',
    symbols: '❌',
  },

  /** In a heading or an introduction: what follows is about the past. */
  pastSection: {
    en: String.raw`removed|deleted|deprecated|retired|legacy|history|changelog|migrat\w+|anti-?patterns?`,
    ja: '廃止|削除|履歴',
    zh: '废弃|删除|历史',
    ko: '삭제|폐기|이력',
  },

  /** In the comment or the introduction above a line of code: it shows what not to write. */
  counterexample: {
    en: String.raw`bad|wrong|incorrect|removed|deprecated|(?<=^\W*)before(?=\W*$)
      (?<=^\W*)(?:avoid|never|don't|do not|old|legacy)(?=(?:\W+\w+){0,2}\W*$)`,
    ja: '悪い|禁止|旧',
    zh: '错误',
    ko: '금지|잘못',
    symbols: '❌|✗|✘|🚫',
  },

  /** In the clause: the thing is yet to be added, need not be there, or belongs to another project. */
  planned: {
    en: String.raw`planned|future|todo|proposed|not yet|(?:will|would|to) be (?:added|created|written|introduced)
      (?:will|would|plan to|going to)(?= (?:add|create|introduce|get|have|move to|live in) (?:\w+ ){0,3}\0)
      (?:add|create) an?(?= (?:\w+ ){0,2}\0)
      if (?:it |one |\0+ )?(?:exists?|present|available|any)|when present
      upstream|(?:another|other|separate|sibling|external|their|that) (?:\w+ )?(?:repo|project)\w*`,
    ja: '予定|あれば',
    zh: '计划|如果',
    ko: '예정|있으면',
  },

  /** In the clause, before the claim: it only illustrates a point. */
  example: {
    en: String.raw`e\.g|eg|for (?:example|instance)|such as|like|imagine|suppose`,
    ja: '例えば|たとえば|例[:：]',
    zh: '比如|例如',
    ko: '예시|예[:：)]|예를',
  },

  /** In a path's clause: the file is made by a program or by the reader. Right after the path, a verb says what it does. */
  made: {
    en: String.raw`(?<!\0 )(?:creates|generates|writes|saves|emits|produces|outputs|installs)
      creat(?:ed?|ing)|generat(?:ed?|ing)|writ(?:e|ten|ing)|saved?|emit(?:ted)?|produced?|output
      scaffold\w*|initiali[sz]ed|copy|copied|install(?:ed)?
      new(?! \w)|new(?= (?:\S+ ){0,5}\0)|(?:is|are|an?) new
      will|would|optional(?:ly)?|temporary|run ?time|git-?ignored|untracked|local(?:ly)?`,
    ja: '作成|生成|出力|保存|新規',
    zh: '创建|新建|输出|写入',
    ko: '생성|작성|출력|저장',
  },

  /** In the clause or the introduction of a path that little else speaks against: it may be any file of its sort. */
  general: {
    en: String.raw`e\.g|eg|i\.e|for (?:example|instance)|examples?|such as|like|say|imagine|suppose
      named?|naming|called|convention|pattern|format|becomes?|maps? to
      add(?:s|ing)?|put|place|goes|go in|belongs?|each|every|any|per|your|avoid|never|bad|wrong|good|if|when|may|might|can|could|should`,
    ja: '例|など|たとえば|命名|追加',
    zh: '比如|如[:：]|添加|新增',
    ko: '예시|예[:：)]|예를|추가',
    symbols: '→|->|✅',
  },

  /** In the clause, after a path: it is the old half of a pair. An arrow counts only right after it. */
  becomes: { en: 'becomes|maps to', symbols: String.raw`^[\s\0]*[→⇒]` },

  /** In a heading: the section holds examples. */
  exampleSection: {
    en: String.raw`examples?|naming|add\w*|new|creat\w+|how to|templates?`,
    ja: '例|追加',
    zh: '添加',
    ko: '예시',
  },

  /** Just before a link: it only shows what a link looks like. */
  exampleLink: { en: String.raw`e\.g|example` },

  /** Around a command: the reader is told not to run it. */
  forbidden: { en: "never|not|avoid|don't" },

  /** In the comment on an entry of a tree. `made` does not fit there: "Create sessions" says what a file does. */
  absentEntry: {
    en: String.raw`generated|auto-?generated|git-?ignored|ignored|untracked|not (?:committed|checked in|in git)|created
      optional|if (?:needed|required|applicable)|as needed|tbd|wip|coming|to be \w+
      outputs?|artifacts?|at run ?time|local only|e\.g|example|new(?! [a-z])`,
    ja: '生成|任意',
    zh: '可选|待',
    ko: '생성|선택',
  },

  /** Above a tree: it is a picture of another time, such as a plan, an output or the past. */
  otherTime: {
    en: `should|new|add(?:ing)?|creat(?:e[sd]?|ing)|generate[sd]?|produce[sd]?|outputs?|installed|run ?time|recommended
      suggested|planned|proposed|target|future|will|would|before|old|previous|legacy|removed|bad|wrong|avoid`,
    ja: '推奨|予定|生成|新規',
    zh: '推荐|计划|新增',
    ko: '권장|예정|생성',
    symbols: '❌',
  },

  /** Above a tree: it is a template. */
  template: {
    en: String.raw`examples?|e\.g|for instance|such as|like this|typical(?:ly)?|templates?|skeleton|scaffold\w*|boilerplate
      samples?|standard|each|every|your`,
    ja: '例|テンプレート',
    zh: '模板',
    ko: '예시|템플릿',
  },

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

/** English words that open a clause with a subject of its own. */
export const CLAUSE_OPENERS = 'because|so that|whereas|unless|until|before you|after you|otherwise';

/** Words that are packages too. "Next 3 steps" is no claim; "Next.js 14" and "next@14" are. */
export const EVERYDAY_WORDS = `next request requests click time log debug open path url buffer process events stream once
  diff table history build test canvas query color config retry cache version step phase level api sdk cli core client
  server schema protocol spec format`;

/** "UUID v5" is a version of the standard, and "Redis 7" one of the server, not of the package with that name. */
export const STANDARDS_AND_SERVERS = `uuid openapi swagger http https oauth oauth2 json yaml toml xml html css ip tls ssl
  sha utf semver grpc protobuf mqtt amqp ldap jsonschema postgres postgresql pg pgvector mysql mysql2 mariadb mssql redis
  valkey memcached mongo mongodb sqlite sqlite3 duckdb clickhouse cassandra couchbase neo4j influxdb elasticsearch
  opensearch meilisearch typesense kafka nats rabbitmq etcd consul vault minio docker kubernetes helm terraform`;
