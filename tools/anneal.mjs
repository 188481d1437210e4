// A crude annealer over radial states, with six AC sweeps for each move: the baseline for plans, not a design to follow.

/** The stored state's open branches, with one more in each loop that is closed as stored. */
function radialStart({ buses, branches, sources }) {
  const open = branches.map((b) => b.cut.length > 0),
    leader = buses.map((_, i) => i);
  const find = (v) => {
    while (leader[v] !== v) v = leader[v] = leader[leader[v]];
    return v;
  };
  for (const s of sources) leader[s.bus] = sources[0].bus;
  for (const last of [false, true])
    branches.forEach((b, e) => {
      if (b.switchable === last && !open[e]) {
        if (find(b.from) === find(b.to)) open[e] = true;
        else leader[find(b.from)] = find(b.to);
      }
    });
  return open;
}

/** Keeps each limit, or where the start breaks one, that element's figure at the start. `strict` keeps the voltage limits themselves. */
export function anneal(grid, { objective, maxActions = Infinity, minVoltage, strict = false, moves = 1e5, seed = 1 }) {
  const { buses, branches, sources } = grid,
    n = buses.length;
  const random = () => {
      seed = (seed * 48271) % 2147483647;
      return seed / 2147483647;
    },
    pick = (list) => list[Math.floor(random() * list.length)];
  const around = buses.map(() => []);
  branches.forEach((b, e) => {
    around[b.from].push(e);
    around[b.to].push(e);
  });
  const stored = branches.map((b) => b.cut.length > 0),
    open = radialStart(grid),
    other = (e, v) => branches[e].from + branches[e].to - v;
  const [vr, vi, ir, ii, sr, si, floor] = Array.from({ length: 7 }, () => new Float64Array(n));
  const [up, owner, order] = Array.from({ length: 3 }, () => new Int32Array(n));
  const [used, cap] = Array.from({ length: 2 }, () => new Float64Array(branches.length + sources.length));

  function lay(k) {
    let count = 0;
    order[count++] = sources[k].bus;
    up[sources[k].bus] = -1;
    for (let i = 0; i < count; i++) {
      const v = order[i];
      owner[v] = k;
      for (const e of around[v]) {
        if (open[e] || e === up[v]) continue;
        const next = other(e, v);
        order[count++] = next;
        up[next] = e;
      }
    }
    return count;
  }
  function sweep(k) {
    const count = lay(k),
      { bus: root, voltage, capacity } = sources[k];
    for (let i = 0; i < count; i++) {
      vr[order[i]] = voltage;
      vi[order[i]] = 0;
    }
    for (let round = 0; round < 6; round++) {
      for (let i = 0; i < count; i++) {
        const v = order[i],
          { p, q, g, b } = buses[v],
          m = vr[v] ** 2 + vi[v] ** 2;
        ir[v] = (p * vr[v] + q * vi[v]) / m + g * vr[v] - b * vi[v];
        ii[v] = (p * vi[v] - q * vr[v]) / m + g * vi[v] + b * vr[v];
      }
      for (let i = count - 1; i > 0; i--) {
        const v = order[i],
          br = branches[up[v]],
          u = other(up[v], v),
          ahead = br.from === u,
          near = ahead ? br.tap : 1,
          far = ahead ? 1 : br.tap,
          g = br.y[0],
          b = br.y[1];
        sr[v] = ir[v] * far + (g * vr[v] - b * vi[v]) / far;
        si[v] = ii[v] * far + (g * vi[v] + b * vr[v]) / far;
        const a = (sr[v] + (g * vr[u] - b * vi[u]) / near) / near,
          c = (si[v] + (g * vi[u] + b * vr[u]) / near) / near;
        ir[u] += a;
        ii[u] += c;
        if (round === 5)
          used[up[v]] = Math.max(
            (Math.hypot(a, c) * (br.byPower ? Math.hypot(vr[u], vi[u]) : 1)) / br.rated[ahead ? 0 : 1],
            (Math.hypot(ir[v], ii[v]) * (br.byPower ? Math.hypot(vr[v], vi[v]) : 1)) / br.rated[ahead ? 1 : 0],
          );
      }
      for (let i = 1; i < count; i++) {
        const v = order[i],
          br = branches[up[v]],
          u = other(up[v], v),
          ahead = br.from === u,
          near = ahead ? br.tap : 1,
          far = ahead ? 1 : br.tap,
          r = br.z[0],
          x = br.z[1];
        vr[v] = (vr[u] / near - r * sr[v] + x * si[v]) * far;
        vi[v] = (vi[u] / near - r * si[v] - x * sr[v]) * far;
        if (vr[v] < 0.5) return { loading: 9, losses: 9e3, excess: 9 };
      }
    }
    used[branches.length + k] = Math.abs(voltage * ir[root]) / capacity;
    let loading = used[branches.length + k],
      losses = 0,
      sag = 0,
      over = Math.max(0, loading - cap[branches.length + k]);
    for (let i = 1; i < count; i++) {
      const v = order[i],
        e = up[v];
      losses += branches[e].z[0] * (sr[v] ** 2 + si[v] ** 2);
      loading = Math.max(loading, used[e]);
      sag = Math.max(sag, floor[v] - Math.sqrt(vr[v] ** 2 + vi[v] ** 2));
      over = Math.max(over, used[e] - cap[e]);
    }
    return { loading, losses, excess: 10 * sag + over };
  }
  for (const k of sources.keys()) sweep(k);
  buses.forEach((b, v) => {
    floor[v] = Math.min(minVoltage ?? b.min, strict ? 9 : Math.hypot(vr[v], vi[v]) - 1e-9);
  });
  used.forEach((loading, e) => {
    cap[e] = Math.max(1, loading + 1e-9);
  });

  const parts = sources.map((_, k) => sweep(k)),
    sum = (of) => parts.reduce((total, part) => total + of(part), 0),
    base = sum((p) => p.losses);
  const value =
    objective === "balance" ? () => Math.max(...parts.map((p) => p.loading)) : () => sum((p) => p.losses) / base;
  const energy = () =>
    3 * sum((p) => p.excess) +
    (objective === "balance" ? (sum((p) => p.loading ** 16) ** (1 / 16) + value()) / 2 : value());
  let actions = open.filter((is, e) => is !== stored[e]).length,
    now = energy(),
    best = { value: Infinity };
  const ties = open.flatMap((is, e) => (is ? [e] : [])),
    path = (v) => {
      const list = [];
      for (; up[v] >= 0; v = other(up[v], v)) list.push(up[v]);
      return list;
    };
  for (let move = 0; move < moves; move++) {
    const heat = (objective === "losses" ? 0.01 : 0.03) * 0.003 ** (((4 * move) / moves) % 1);
    const t = Math.floor(random() * ties.length),
      close = ties[t],
      { from, to } = branches[close],
      [a, b] = [path(from), path(to)];
    while (a.length && a.at(-1) === b.at(-1)) {
      a.pop();
      b.pop();
    }
    const side = pick([a, b]).filter((e) => branches[e].switchable),
      cut = random() < 0.5 ? side[0] : pick(side);
    const change = (stored[close] ? 1 : -1) + (stored[cut] ? -1 : 1);
    if (cut === undefined || actions + change > maxActions) continue;
    const touched = [...new Set([owner[from], owner[to]])],
      before = touched.map((k) => parts[k]);
    open[close] = false;
    open[cut] = true;
    for (const k of touched) parts[k] = sweep(k);
    const next = energy() + (maxActions < Infinity ? 0.01 : 1e-5) * (actions + change);
    if (sum((p) => p.excess) === 0 && value() + 1e-9 * (actions + change) < best.value)
      best = { value: value() + 1e-9 * (actions + change), actions: actions + change, open: [...open] };
    if (next - now < -heat * Math.log(random())) {
      now = next;
      ties[t] = cut;
      actions += change;
    } else {
      open[close] = true;
      open[cut] = false;
      touched.forEach((k, i) => {
        parts[k] = before[i];
        lay(k);
      });
    }
  }
  return (
    best.open && { actions: best.actions, open: new Set(branches.filter((_, e) => best.open[e]).map((b) => b.id)) }
  );
}
