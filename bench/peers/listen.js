export const POOL_SIZE = Number(process.env.POOL_SIZE);

export function listen(server) {
  server.listen(Number(process.env.PORT), "127.0.0.1", () => {
    console.log(`http://127.0.0.1:${server.address().port}`);
  });
}
