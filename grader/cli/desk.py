import typer

commands = typer.Typer()


def start(context: typer.Context) -> None:
    print(context.get_help())
