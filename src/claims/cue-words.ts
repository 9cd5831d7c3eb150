// Cue words: words near a claim which show that the text does not state it as a fact of today. cues.ts applies them.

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
  /** In the sentence: the thing was removed, or must not be used. */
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

  /** In the sentence: the thing is yet to be made, is optional, or belongs to another project. */
  mayBeAbsent: {
    en: String.raw`creat(?:e[sd]?|ing)|generat(?:e[sd]?|ing)|writ(?:es?|ten|ing)|saves?|saved|emit(?:s|ted)?|produce[sd]?|outputs?
      scaffold\w*|initiali[sz]ed|copy|copied|installs?|installed
      new(?! \w)|new(?= (?:\S+ ){0,5}\0)|(?:is|are|an?) new
      will|would|planned|future|todo|proposed|optional(?:ly)?|temporary|run ?time|git-?ignored|untracked|local(?:ly)?
      if (?:it |one |\0+ )?(?:exists?|present|available|any)|when present
      upstream|(?:another|other|separate|sibling|external|their|that) (?:\w+ )?(?:repo|project)\w*`,
    ja: '作成|生成|出力|保存|新規|予定|あれば',
    zh: '创建|新建|输出|写入|计划|如果',
    ko: '생성|작성|출력|저장|예정|있으면',
  },

  /** In the sentence or its introduction: the thing only illustrates a point. */
  example: {
    en: String.raw`e\.g|eg|i\.e|for (?:example|instance)|examples?|such as|like|say|imagine|suppose
      named?|naming|called|convention|pattern|format|becomes?|maps? to
      add(?:s|ing)?|put|place|goes|go in|belongs?|each|every|any|per|your|avoid|never|bad|wrong|good|if|when|may|might|can|could|should`,
    ja: '例|など|たとえば|命名|追加',
    zh: '比如|如[:：]|添加|新增',
    ko: '예시|예[:：)]|예를|추가',
    symbols: '→|->|✅',
  },

  /** In a heading: the section holds examples. */
  exampleSection: {
    en: String.raw`examples?|naming|add\w*|new|creat\w+|how to|templates?`,
    ja: '例|追加',
    zh: '添加',
    ko: '예시',
  },

  /** Just before a link: it only shows what a link looks like. */
  exampleLink: { en: String.raw`e\.g|example` },

  /** In a command's sentence, along with `mayBeAbsent`: the task itself is yet to be added, or is another project's. */
  taskMayBeAbsent: { en: String.raw`add|create|new|will|planned|repo\w*|project` },

  /** In a command's sentence: the reader is told not to run it. */
  forbidden: { en: "never|not|avoid|don't" },
} satisfies Record<string, CueWords>;

/** English words that open a clause with a subject of its own. */
export const CLAUSE_OPENERS = 'because|so that|whereas|unless|until|before you|after you|otherwise';
