using Dapper;

class Shell
{
    public void Execute(string line) { }
    public string CommandText { get; set; }
}

class LookAlikes
{
    void NoneIsSql(Shell shell, System.Windows.Input.ICommand button, dynamic other)
    {
        shell.Execute("select the files, then delete");
        shell.CommandText = "update all";
        button.Execute("delete from here on");
        other.Execute("git status --short");
        other.Query("{ viewer { login } }");
        other.CommandText = "Save as...";
        new RelayCommand("Open file");
    }
}
