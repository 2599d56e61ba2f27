export async function writeReport(_f: string[], _o: object): Promise<void> {}
