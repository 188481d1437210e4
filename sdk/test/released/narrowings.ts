// Compares declarations member by member. Assignability would not do: it lets an optional property or a result's
// union member vanish, and it refuses a result that gains a kind.
import { API, ModuleKind, SymbolFlags } from "typescript/sync";

/** A program gives a value to the package, takes one from it, or only names its type, and may then do either. */
type Role = "given" | "taken" | "named";
const OPPOSITE = { given: "taken", taken: "given", named: "named" } as const;

/** For each pair of declaration files, what a program could do with the first and cannot with the second. */
export function narrowings(pairs: [released: string, today: string][]): string[][] {
  const api = new API();
  try {
    const options = { strict: true, exactOptionalPropertyTypes: true, module: ModuleKind.NodeNext, types: [] };
    const program = api.createProgram([...new Set(pairs.flat())], options);
    const { checker } = program.getProject();
    const comparison = new Comparison(checker);
    return pairs.map((files) => {
      const [old, now] = files.map((file) => checker.getSymbolAtLocation(program.getSourceFile(file)));
      return comparison.modules(checker.getExportsOfModule(old), checker.getExportsOfModule(now));
    });
  } finally {
    api.close();
  }
}

const under = (path, faults) => faults.map((fault) => path + fault);
const fewest = (lists) => lists.toSorted((a, b) => a.length - b.length)[0];
const membersOf = (type) => (type.isUnionType() ? type.getTypes() : [type]);
const isObject = (type) => type.isObjectType() || type.isIntersectionType();
const isOptional = (property) => Boolean(property.flags & SymbolFlags.Optional);
const isBuiltIn = (type) =>
  !type.isMappedType() && /\/lib\.[\w.]+\.d\.ts$/.test(type.getSymbol()?.declarations[0]?.path ?? "");

/** Each method gives faults, as the rest of a path and a complaint. */
class Comparison {
  known = new Map();

  constructor(readonly checker) {}

  modules(oldExports, newExports) {
    const { checker } = this;
    const target = (symbol) => (symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
    return oldExports.flatMap((exported) => {
      const found = newExports.find(({ name }) => name === exported.name);
      if (!found) return [`${exported.name} is gone`];
      const pair = [exported, found].map(target);
      const meaning = (flag, typeOf, role) => {
        if (!(pair[0].flags & flag)) return [];
        return pair[1].flags & flag ? this.types(typeOf(pair[0]), typeOf(pair[1]), role) : [" is gone"];
      };
      return under(exported.name, [
        ...meaning(SymbolFlags.Value, (symbol) => checker.getTypeOfSymbol(symbol), "taken"),
        ...meaning(SymbolFlags.Type, (symbol) => checker.getDeclaredTypeOfSymbol(symbol), "named"),
      ]);
    });
  }

  types(old, now, role: Role) {
    if (old.isErrorType() || now.isErrorType()) return [" has a type that does not resolve"];
    if (old.id === now.id) return [];
    const key = `${old.id} ${now.id} ${role}`;
    if (!this.known.has(key)) {
      // A type may contain itself.
      this.known.set(key, []);
      this.known.set(key, isObject(old) && isObject(now) ? this.objects(old, now, role) : this.unions(old, now, role));
    }
    return this.known.get(key);
  }

  unions(old, now, role: Role) {
    const { checker } = this;
    const [before, after] = [old, now].map(membersOf);
    const lost = before.flatMap((member) => {
      const closest = isObject(member) && fewest(after.filter(isObject).map((each) => this.types(member, each, role)));
      if (closest) return closest;
      return checker.isTypeAssignableTo(member, now) ? [] : [` has lost ${checker.typeToString(member)}`];
    });
    if (role !== "taken") return lost;
    // A result may gain a word or a shape beside those that it had, but not `undefined`, say.
    const isAddition = (member) =>
      before.some((each) =>
        isObject(each) ? isObject(member) : each.isStringLiteralType() && member.isStringLiteralType(),
      );
    const surprises = after.filter((member) => !isAddition(member) && !checker.isTypeAssignableTo(member, old));
    return [...lost, ...surprises.map((member) => ` may now be ${checker.typeToString(member)}`)];
  }

  objects(old, now, role: Role) {
    const { checker } = this;
    const isList = (type) => checker.isArrayType(type) || checker.isTupleType(type);
    if (isList(old) || isBuiltIn(old)) return this.builtIns(old, now, role, isList(old) && isList(now));
    const [oldIndex, newIndex] = [old, now].map((type) => type.getStringIndexType());
    return [
      ...this.properties(old, now, role),
      ...this.overloads(old.getCallSignatures(), now.getCallSignatures(), role),
      ...this.overloads(old.getConstructSignatures(), now.getConstructSignatures(), role),
      ...(oldIndex ? under("[key]", newIndex ? this.types(oldIndex, newIndex, role) : [" is gone"]) : []),
    ];
  }

  builtIns(old, now, role: Role, areLists) {
    const { checker } = this;
    const changed = [` is now ${checker.typeToString(now)}`];
    const isSameGeneric = old.isTypeReference() && now.isTypeReference() && old.getTarget().id === now.getTarget().id;
    if (!areLists && !isSameGeneric) {
      const [from, to] = role === "taken" ? [now, old] : [old, now];
      return checker.isTypeAssignableTo(from, to) ? [] : changed;
    }
    const [before, after] = [old, now].map((type) => checker.getTypeArguments(type));
    const [wasMutable, isMutable] = [old, now].map((type) => Boolean(type.getProperty("push")));
    if (before.length !== after.length || checker.isTupleType(old) !== checker.isTupleType(now)) return changed;
    if (wasMutable !== isMutable && isMutable === (role === "given")) return changed;
    return before.flatMap((argument, i) => under(areLists ? "[]" : "", this.types(argument, after[i], role)));
  }

  properties(old, now, role: Role) {
    const { checker } = this;
    const [before, after] = [old, now].map((type) => new Map(type.getProperties().map((each) => [each.name, each])));
    const faults = [...before].flatMap(([name, was]) => {
      const is = after.get(name);
      if (!is) return [`.${name} is gone`];
      if (role !== "taken" && isOptional(was) && !isOptional(is)) return [`.${name} is now required`];
      if (role !== "given" && !isOptional(was) && isOptional(is)) return [`.${name} is now optional`];
      if (role !== "given" && !checker.isReadonlySymbol(was) && checker.isReadonlySymbol(is)) {
        return [`.${name} is now read-only`];
      }
      const [oldType, newType] = [was, is].map((property) => checker.getNonMissingTypeOfSymbol(property));
      return under(`.${name}`, this.types(oldType, newType, role));
    });
    const demands = [...after].filter(([name, is]) => role === "given" && !before.has(name) && !isOptional(is));
    return [...faults, ...demands.map(([name]) => `.${name} is new and required`)];
  }

  overloads(before, after, role: Role) {
    return before.flatMap(
      (old) => fewest(after.map((now) => this.signatures(old, now, role))) ?? [" cannot be called"],
    );
  }

  signatures(old, now, role: Role) {
    const { checker } = this;
    const [before, after] = [old, now].map((signature) => signature.getParameters());
    const isNeeded = (parameter) => parameter && !checker.isOptionalParameter(parameter.valueDeclaration.resolve());
    const faults = before.flatMap(({ name }, i) => {
      if (!after[i]) return [`(${name}) is gone`];
      const [oldType, newType] = [old, now].map((signature) => checker.getParameterType(signature, i));
      return under(`(${name})`, this.types(oldType, newType, OPPOSITE[role]));
    });
    const demands = after.filter((parameter, i) => role === "taken" && isNeeded(parameter) && !isNeeded(before[i]));
    return [
      ...faults,
      ...demands.map(({ name }) => `(${name}) is now required`),
      ...under("()", this.types(old.getReturnType(), now.getReturnType(), role)),
    ];
  }
}
