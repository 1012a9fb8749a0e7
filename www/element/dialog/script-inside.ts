import script from "twoscale:embed-script";

export async function embedScript(): Promise<string> {
  return script;
}
