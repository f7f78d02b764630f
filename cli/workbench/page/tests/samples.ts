export const locks = `Lock = get.put.Lock;
Left = 'ga.'gb.work.'pb.'pa.Left;
Right = think.'gb.'ga.'pa.'pb.Right;
A = Lock[ga/get, pa/put];
B = Lock[gb/get, pb/put];
Main = (Left | A | B | Right) \\ {ga, pa, gb, pb};`;

export const retry = `Client = req.Try;
Try = 'ask.(yes.grant.Client + no.Try);
Server = ask.('yes.Server + 'no.Server);
Main = (Client | Server) \\ {ask, yes, no};`;

export const project = {
  id: null,
  title: "Machines",
  ccs: "A = a.A;\nB = a.tau.B + b.0;",
  properties: [
    {
      className: "Simulation",
      status: 0,
      options: { type: "weak", time: "", firstProcess: "A", secondProcess: "B", comment: "B can do more" },
    },
    {
      className: "HML",
      status: 1,
      options: {
        process: "B",
        definitions: "X max= [b]ff and [-]X * never b",
        topFormula: "X;",
        comment: "",
      },
    },
    { className: "FromTheFuture", options: {} },
  ],
  inputMode: "CCS",
  colour: "green",
};
