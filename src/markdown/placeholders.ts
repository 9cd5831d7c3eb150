const MARKS = /[<>{}$%…*]|\.\.\.|\[[^\]]*\]/;
const STAND_INS =
  /(?:^|[/_.:-])(?:foo|bar|baz|qux|xxx+|yyy|xyz|abc|path[/:.]to|my|your|some|filename|pascalcase|camelcase|kebab-case|snake_case)(?:$|[/_.:-])/i;
const SHAPES =
  /(?:^|[^A-Za-z])(?:N{2,}|X{2,}|YYYY\w*|[XN])(?:$|[^A-Za-z])|(?:^|\/)(?:[Mm]y|[Yy]our|Foo|Xxx)[A-Z]|Xxx|EXAMPLE|(?:Feature|Component|Module|Service|Model|Class)Name/;

/** Whether a path or a name stands for many, or for one that the reader is to choose. */
export const isPlaceholder = (text: string): boolean => MARKS.test(text) || STAND_INS.test(text) || SHAPES.test(text);
